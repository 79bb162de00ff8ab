import { fileURLToPath } from "node:url";

/** Where a child process can import the built packages. */
export const PACKAGE_FOLDER = fileURLToPath(new URL("../..", import.meta.url));

/** Node's arguments for running a script in `folder` with the built package, and then `after`. */
export function scriptArguments(script: string, folder: string, after = ""): string[] {
  const program = `
    import { DataPackage } from "@rhaikit/data";
    import { Engine } from "@rhaikit/engine";
    import { attachHost, Host } from "@rhaikit/host";
    const host = new Host({ cwd: ${JSON.stringify(folder)} });
    const engine = new Engine().registerGlobalModule(new DataPackage().asSharedModule());
    attachHost(engine.onPrint((text) => host.stdout.write(text + "\\n")), host);
    engine.run(${JSON.stringify(script)});
    ${after}`;
  return ["--input-type=module", "-e", program];
}
