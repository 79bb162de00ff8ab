import { raw } from "@rhaikit/engine";
import { PathBuf, scriptFolder } from "@rhaikit/host";
import { wordOf } from "./commands/words.ts";
import type { Library } from "./library.ts";
import { PATH, TEXT, VALUE } from "./parameters.ts";

const TRAITS = {
  linux: [process.platform === "linux", "Linux"],
  osx: [process.platform === "darwin", "macOS"],
  arm: [process.arch === "arm64", "a 64-bit ARM processor"],
  x86: [process.arch === "x64", "an x86-64 processor"],
} as const;

const PLATFORMS = { linux_x86: [TRAITS.linux, TRAITS.x86], macos_arm: [TRAITS.osx, TRAITS.arm] } as const;

export function declareEnvironment(library: Library): void {
  declareVariables(library);
  declarePlace(library);
  declarePlatform(library);
}

function declareVariables(library: Library): void {
  library.fn(
    "env",
    {
      params: { name: TEXT },
      doc: "An environment variable, or `()` if it is unset.",
      example: 'set_env("STAGE", "test");\nenv("STAGE") // => "test"',
    },
    ({ name }, { host }) => host.env.get(name),
  );

  library.fn(
    "env",
    {
      params: { name: TEXT, fallback: VALUE },
      doc: "An environment variable, or the fallback if it is unset.",
      example: 'env("NO_SUCH_VARIABLE", "none") // => "none"',
    },
    ({ name, fallback }, { host }) => host.env.get(name) ?? raw(fallback),
  );

  library.fn(
    "set_env",
    {
      params: { name: TEXT, value: VALUE },
      returns: "unit",
      doc: "Sets a variable for this script and the commands that it runs.",
      example: 'set_env("JOBS", 4);\nenv("JOBS") // => "4"',
    },
    ({ name, value }, { host, ctx }) => host.env.set(name, wordOf(value, `the value for ${name}`, ctx)),
  );

  library.fn(
    "unset_env",
    {
      params: { name: TEXT },
      returns: "unit",
      doc: "Removes a variable for this script and the commands that it runs.",
      example: 'unset_env("STAGE");\nenv("STAGE") == () // => true',
    },
    ({ name }, { host }) => host.env.set(name, undefined),
  );

  library.fn(
    "env_vars",
    {
      params: {},
      returns: "map",
      doc: "Every environment variable that the script may see.",
      example: 'set_env("STAGE", "test");\nenv_vars().STAGE // => "test"',
    },
    (_, { host }) => new Map(host.env.visible()),
  );

  library.fn(
    "secret",
    {
      params: { text: TEXT },
      returns: "string",
      doc: "Gives the text back, and from then on shows it as `***` in errors, logs and dry runs.",
      example: 'let token = secret("open sesame");\ntoken.len() // => 11',
    },
    ({ text }, { host }) => {
      host.secrets.add(text);
      return text;
    },
  );

  library.fn(
    "args",
    {
      params: {},
      returns: "array",
      doc: "The script's arguments.",
      example: 'let target = args().get(0) ?? "all";',
    },
    (_, { host }) => host.args,
  );
}

function declarePlace(library: Library): void {
  library.fn(
    "cwd",
    {
      params: {},
      returns: PathBuf,
      doc: "The script's working folder.",
      example: "cwd().is_absolute // => true",
    },
    (_, { host }) => new PathBuf(host.readable(".")),
  );

  library.fn(
    "script_dir",
    {
      params: {},
      returns: PathBuf,
      doc: "The folder of the script file that calls it, with links followed; without a file, the working folder.",
      example: "script_dir().is_absolute // => true",
    },
    (_, { host, ctx }) => new PathBuf(scriptFolder(ctx.source) ?? host.cwd),
  );

  library.fn(
    "chdir",
    {
      params: { path: PATH },
      returns: "string",
      doc: "Changes the working folder of this script and the commands that it runs.",
      example:
        'let start = cwd();\nchdir(temp_dir());\nlet found = glob("*");\nchdir(start);\nfound // => []',
    },
    ({ path }, { host }) => {
      host.chdir(path);
      return `Successfully changed directory to '${path}'`;
    },
  );

  library.fn(
    "home_dir",
    {
      params: {},
      returns: "string",
      doc: "The user's home folder.",
      example: "path(home_dir()).is_absolute // => true",
    },
    (_, { host }) => {
      host.permissions.checkVariable("HOME");
      return host.env.homeFolder;
    },
  );
}

function declarePlatform(library: Library): void {
  for (const [trait, [holds, label]] of Object.entries(TRAITS)) {
    const name = `platform_is_${trait}`;
    const example = `if ${name}() { print("running on ${label}"); }`;
    library.fn(
      name,
      { params: {}, returns: "bool", doc: `Whether the script runs on ${label}.`, example },
      () => holds,
    );
  }

  for (const [platform, [[isSystem, system], [isProcessor, processor]]] of Object.entries(PLATFORMS)) {
    const name = `platform_check_${platform}`;
    library.fn(
      name,
      {
        params: {},
        returns: "unit",
        doc: `Throws unless the script runs on ${system} with ${processor}.`,
        example: `try { ${name}(); } catch (reason) { print(reason); }`,
      },
      () => {
        if (isSystem && isProcessor) return;
        throw new Error(
          `this script needs ${system} with ${processor}, not ${process.platform} on ${process.arch}`,
        );
      },
    );
  }
}
