import type * as Tree from "../analysis/tree.ts";
import {
  counterType,
  isUncountedRange,
  itemType,
  type RangeBounds,
  rangeBounds,
} from "../analysis/typing-rules.ts";
import { Kind, mayBe } from "../values/kind.ts";
import { emitBody, emitCondition, namedScope, unwinding } from "./control.ts";
import type { Emitter } from "./emitter.ts";
import { emitConstant } from "./literals.ts";
import {
  allOf,
  type Destination,
  DISCARD,
  isNever,
  kindTest,
  type Operand,
  UNIT_OPERAND,
} from "./operand.ts";
import { declare } from "./places.ts";

/** Writes a loop inside the block that `break` leaves. If it ends by itself, its value is `()`. */
function breakable(
  emitter: Emitter,
  label: Tree.LoopLabel,
  destination: Destination,
  write: () => void,
): void {
  emitter.out.block(`loop${label.id}:`, () => {
    emitter.loops.set(label, destination);
    write();
    emitter.loops.delete(label);
    if (destination.kind !== "discard" && mayBe(destination.type, Kind.Unit))
      emitter.deliver(UNIT_OPERAND, destination);
  });
}

/** One pass through a loop's body, inside the block that `continue` leaves. */
function emitTurn(emitter: Emitter, { label, body, span }: Tree.Loop | Tree.For): void {
  const { kind } = emitter.body;
  emitter.tick(span, emitter.loops.size === 1 && (kind === "script" || kind === "fragment"));
  emitter.out.block(`turn${label.id}:`, () => emitBody(emitter, body, DISCARD));
}

export function emitLoop(emitter: Emitter, loop: Tree.Loop, destination: Destination): void {
  const { out } = emitter;
  const { form, condition } = loop;
  const test = () => {
    if (condition)
      out.statement(() =>
        out.line(`if (${form === "do-until" ? "" : "!"}${emitCondition(emitter, condition)}) break;`),
      );
  };
  breakable(emitter, loop.label, destination, () => {
    out.block("for (;;)", () => {
      if (form === "while") test();
      emitTurn(emitter, loop);
      if (form !== "while") test();
    });
  });
}

/** Writes the rest of a turn, given its item and its number. */
type Turn = (item: Operand, count: string) => void;

function countingLoop(emitter: Emitter, loop: Tree.For, bounds: RangeBounds): (turn: Turn) => void {
  const { out } = emitter;
  const { iterable } = loop;
  const ends = [bounds.start, bounds.end];
  const operands = ends.map((end) =>
    end.kind === "constant" ? emitConstant(emitter, end.value) : emitter.keep(emitter.value(end)),
  );
  const [item, end] = operands.map((operand) => out.hold(emitter.boxed(operand)));
  const areIntegers = allOf(operands.map((operand) => kindTest(operand, Kind.Int)));
  if (areIntegers && iterable.kind === "nativeCall") {
    // The operator itself takes off any tags, or else raises the error.
    out.block(`if (!(${areIntegers}))`, () => {
      const range = out.hold(`${emitter.place(iterable.span, iterable.name)}.call2(d, ${item}, ${end})`);
      out.line(`${item} = ${range}.start; ${end} = ${range}.end;`);
    });
  }
  const type = counterType(bounds, (expr) => emitter.typeOf(expr));
  const count = loop.counter ? out.hold("-1") : "";
  const comparison = `${bounds.inclusive ? "<=" : "<"} ${end}`;
  const widen = () =>
    `${item} < ${Number.MAX_SAFE_INTEGER} && typeof ${item} === "number" ? ${item} + 1 : ${emitter.use("successor")}(${item})`;
  // Stepping before each turn shows V8 the step before it optimizes a long first turn, which saves doing that twice.
  const head =
    type === Kind.SmallInt
      ? `${item}--; ++${item} ${comparison};`
      : `; ${item} ${comparison}; ${item} = ${widen()}`;
  return (turn) =>
    out.block(`for (${head})`, () => {
      if (count) out.line(`${count}++;`);
      turn({ code: item, type }, count);
    });
}

function walkingLoop(emitter: Emitter, loop: Tree.For): (turn: Turn) => void {
  const { out } = emitter;
  const { uncountedCall } = emitter;
  if (isUncountedRange(emitter.unit, loop.iterable)) emitter.uncountedCall = loop.iterable;
  const source = emitter.keep(emitter.value(loop.iterable));
  emitter.uncountedCall = uncountedCall;
  const type = isNever(source) ? Kind.Never : itemType(source.type);
  const mayBeArray = emitter.unit.optimizes && mayBe(source.type, Kind.Array);
  const array = out.hold(emitter.boxed(source));
  const start = () => `${emitter.use("iterate")}(${emitter.place(loop.span)}, d, ${array})`;
  const arrayTest = kindTest({ code: array, type: source.type }, Kind.Array);
  const iterator =
    mayBeArray && !arrayTest
      ? undefined
      : out.hold(mayBeArray ? `${arrayTest} ? undefined : ${start()}` : start());
  const [item, count] = [out.temporary(), out.hold("0")];

  const fromArray = () => {
    out.line(`if (${count} < ${array}.items.length) ${item} = ${array}.items[${count}];`);
    out.line(
      `else if (${count} < ${array}.floats.length) ${item} = new ${emitter.use("Float")}(${array}.floats[${count}]);`,
    );
    out.line("else break;");
  };
  const fromIterator = () => {
    const mayWait = emitter.body.suspends && mayBe(source.type, Kind.Host);
    if (mayWait) {
      out.line(
        `${item} = ${iterator}.steps ? ${emitter.use("started")}(${iterator}.steps()) : ${iterator}.next();`,
      );
      emitter.settle(item);
    }
    out.line(`if (${mayWait ? item : `(${item} = ${iterator}.next())`}.done) break;`);
    out.line(`${item} = ${item}.value;`);
  };
  const fetch = () => {
    if (!iterator) return fromArray();
    if (!mayBeArray) return fromIterator();
    out.block(`if (${iterator} === undefined)`, fromArray);
    out.block("else", fromIterator);
  };
  return (turn) => {
    const write = () =>
      out.block(`for (; ; ${count}++)`, () => {
        fetch();
        turn({ code: item, type, isBorrowed: true }, count);
      });
    if (!mayBe(source.type, Kind.Host)) return write();
    // The host's iterator is closed however the loop ends.
    out.block("try", write);
    out.block("finally", () => out.line(`${iterator}?.return?.();`));
  };
}

export function emitFor(emitter: Emitter, loop: Tree.For, destination: Destination): void {
  const bounds = rangeBounds(emitter.unit, loop.iterable, (expr) => emitter.typeOf(expr));
  const repeat = bounds
    ? emitter.keeping(() => countingLoop(emitter, loop, bounds))
    : walkingLoop(emitter, loop);
  breakable(emitter, loop.label, destination, () => {
    unwinding(emitter, namedScope(emitter), () => {
      // As in Rhai, each is one variable for the whole loop, which closures share.
      const bindItem = declare(emitter, loop.variable);
      const bindCount = loop.counter && declare(emitter, loop.counter);
      repeat((item, count) => {
        bindItem(item);
        bindCount?.({ code: count, type: Kind.SmallInt });
        emitTurn(emitter, loop);
      });
    });
  });
}
