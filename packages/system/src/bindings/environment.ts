import { type Define, raw } from "@rhaikit/engine";
import { hostOf, PathBuf, pathParam, scriptFolder } from "@rhaikit/host";
import { wordOf } from "./commands/words.ts";

const TRAITS = {
  linux: [process.platform === "linux", "Linux"],
  osx: [process.platform === "darwin", "macOS"],
  arm: [process.arch === "arm64", "a 64-bit ARM processor"],
  x86: [process.arch === "x64", "an x86-64 processor"],
} as const;

const PLATFORMS = { linux_x86: [TRAITS.linux, TRAITS.x86], macos_arm: [TRAITS.osx, TRAITS.arm] } as const;

export function declareEnvironment(define: Define): void {
  declareVariables(define);
  declarePlace(define);
  declarePlatform(define);
}

function declareVariables(define: Define): void {
  define("env", {
    params: { name: "string" },
    doc: "An environment variable, or `()` if it is unset.",
    example: 'set_env("STAGE", "test");\nenv("STAGE") // => "test"',
    run: ({ name }, ctx) => hostOf(ctx.engine).env.get(name),
  });

  define("env", {
    params: { name: "string", fallback: "value" },
    doc: "An environment variable, or the fallback if it is unset.",
    example: 'env("NO_SUCH_VARIABLE", "none") // => "none"',
    run: ({ name, fallback }, ctx) => hostOf(ctx.engine).env.get(name) ?? raw(fallback),
  });

  define("require_env", {
    params: { name: "string" },
    returns: "string",
    doc: "An environment variable, which must be set and not empty.",
    example: 'set_env("STAGE", "test");\nrequire_env("STAGE") // => "test"',
    run({ name }, ctx) {
      const value = hostOf(ctx.engine).env.get(name);
      if (value) return value;
      throw new Error(`the environment variable ${name} is ${value === undefined ? "not set" : "empty"}`);
    },
  });

  define("set_env", {
    params: { name: "string", value: "value" },
    returns: "unit",
    doc: "Sets a variable for this script and the commands that it runs.",
    example: 'set_env("JOBS", 4);\nenv("JOBS") // => "4"',
    run: ({ name, value }, ctx) =>
      hostOf(ctx.engine).env.set(name, wordOf(value, `the value for ${name}`, ctx)),
  });

  define("unset_env", {
    params: { name: "string" },
    returns: "unit",
    doc: "Removes a variable for this script and the commands that it runs.",
    example: 'unset_env("STAGE");\nenv("STAGE") == () // => true',
    run: ({ name }, ctx) => hostOf(ctx.engine).env.set(name, undefined),
  });

  define("env_vars", {
    returns: "map",
    doc: "Every environment variable that the script may see.",
    example: 'set_env("STAGE", "test");\nenv_vars().STAGE // => "test"',
    run: (_, ctx) => new Map(hostOf(ctx.engine).env.visible()),
  });

  define("secret", {
    params: { text: "string" },
    returns: "string",
    doc: "Gives the text back, and from then on shows it as `***` in errors, logs and dry runs.",
    example: 'let token = secret("open sesame");\ntoken.len() // => 11',
    run({ text }, ctx) {
      hostOf(ctx.engine).secrets.add(text);
      return text;
    },
  });

  define("args", {
    returns: "array",
    doc: "The script's arguments.",
    example: 'let target = args().get(0) ?? "all";',
    run: (_, ctx) => hostOf(ctx.engine).args,
  });
}

function declarePlace(define: Define): void {
  define("cwd", {
    returns: PathBuf,
    doc: "The script's working folder.",
    example: "cwd().is_absolute // => true",
    run: (_, ctx) => new PathBuf(hostOf(ctx.engine).readable(".")),
  });

  define("script_dir", {
    returns: PathBuf,
    doc: "The folder of the script file that calls it, with links followed; without a file, the working folder.",
    example: "script_dir().is_absolute // => true",
    run: (_, ctx) => new PathBuf(scriptFolder(ctx.source) ?? hostOf(ctx.engine).cwd),
  });

  define("chdir", {
    params: { path: pathParam },
    returns: "string",
    doc: "Changes the working folder of this script and the commands that it runs.",
    example: 'let start = cwd();\nchdir(temp_dir());\nlet found = glob("*");\nchdir(start);\nfound // => []',
    run({ path }, ctx) {
      hostOf(ctx.engine).chdir(path);
      return `Successfully changed directory to '${path}'`;
    },
  });

  define("is_dry_run", {
    returns: "bool",
    doc: "Whether this is a dry run, in which changes are shown and not made.",
    example: "is_dry_run() // => false",
    run: (_, ctx) => hostOf(ctx.engine).dryRun,
  });

  define("home_dir", {
    returns: "string",
    doc: "The user's home folder.",
    example: "path(home_dir()).is_absolute // => true",
    run(_, ctx) {
      const host = hostOf(ctx.engine);
      host.permissions.checkVariable("HOME");
      return host.env.homeFolder;
    },
  });
}

function declarePlatform(define: Define): void {
  for (const [trait, [holds, label]] of Object.entries(TRAITS)) {
    const name = `platform_is_${trait}`;
    const example = `if ${name}() { print("running on ${label}"); }`;
    define(name, {
      returns: "bool",
      doc: `Whether the script runs on ${label}.`,
      example,
      run: () => holds,
    });
  }

  for (const [platform, [[isSystem, system], [isProcessor, processor]]] of Object.entries(PLATFORMS)) {
    const name = `platform_check_${platform}`;
    define(name, {
      returns: "unit",
      doc: `Throws unless the script runs on ${system} with ${processor}.`,
      example: `try { ${name}(); } catch (reason) { print(reason); }`,
      run() {
        if (isSystem && isProcessor) return;
        throw new Error(
          `this script needs ${system} with ${processor}, not ${process.platform} on ${process.arch}`,
        );
      },
    });
  }
}
