import { rootOfSquares } from "../core/compensated.ts";

export const toRadians = (degrees: number): number => (degrees * Math.PI) / 180;
export const toDegrees = (radians: number): number => (radians * 180) / Math.PI;

export const hypot = (...sides: number[]): number =>
  sides.some((side) => Math.abs(side) === Infinity) ? Infinity : rootOfSquares(sides);

export function cartesianToPolar(x: number, y: number): number[] {
  return [Math.atan2(y, x), hypot(x, y)];
}

export function polarToCartesian(angle: number, radius: number): number[] {
  return [radius * Math.cos(angle), radius * Math.sin(angle)];
}

/** Azimuth, elevation from the xy plane, and radius. */
export function cartesianToSpherical(x: number, y: number, z: number): number[] {
  return [Math.atan2(y, x), Math.atan2(z, hypot(x, y)), hypot(x, y, z)];
}

export function sphericalToCartesian(azimuth: number, elevation: number, radius: number): number[] {
  const [inPlane, z] = polarToCartesian(elevation, radius);
  return [...polarToCartesian(azimuth, inPlane), z];
}
