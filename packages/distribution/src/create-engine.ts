import { Engine, type Position, renderDiagnostic } from "@rhaikit/engine";
import { attachHost, FileModuleResolver, Host, type HostOptions, nodeFiles } from "@rhaikit/host";
import { MANIFESTS } from "./generated/manifests.ts";
import { loadPackage } from "./load-package.ts";
import { BUILT_IN_PACKAGES } from "./packages.ts";

function debugLine(text: string, source: string | undefined, position: Position | undefined): string {
  const place = [source, position?.line, position?.column].filter((part) => part !== undefined).join(":");
  return place === "" ? `${text}\n` : `[${place}] ${text}\n`;
}

/**
 * The engine that the CLI uses: every package, imports from files, `print` to stdout and `debug` to stderr.
 * With `allow`, scripts may reach only what it lists; without it, everything. A package's code is loaded
 * when a script first needs it.
 */
export async function createEngine(options: HostOptions = {}): Promise<Engine> {
  const engine = new Engine();
  const host = new Host(options);
  attachHost(engine, host);
  for (const builtIn of BUILT_IN_PACKAGES) {
    engine.registerLazyModule(MANIFESTS[builtIn.name], () => loadPackage(builtIn));
  }
  return engine
    .setModuleResolver(new FileModuleResolver())
    .setFileLoader(nodeFiles)
    .onPrint((text) => host.stdout.write(`${text}\n`))
    .onDebug((text, source, position) => host.stderr.write(host.mask(debugLine(text, source, position))))
    .onUnhandledError((error) => host.stderr.write(`${host.mask(renderDiagnostic(error))}\n`));
}
