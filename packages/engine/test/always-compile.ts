import { useTier } from "./tiers.ts";

useTier("compiled");
