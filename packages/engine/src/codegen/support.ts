/** Everything that generated code may call. Each piece of code is given only the names that it uses. */

import { addedKey } from "../runtime/access.ts";
import { breath } from "../runtime/breathing.ts";
import { checkSizeAt, located } from "../runtime/dispatch.ts";
import { identical } from "../runtime/equality.ts";
import * as exceptions from "../runtime/exceptions.ts";
import { Failure } from "../runtime/failure.ts";
import * as floats from "../runtime/floats.ts";
import { discard } from "../runtime/host-values.ts";
import * as integers from "../runtime/integers.ts";
import { iterate } from "../runtime/iteration.ts";
import * as keywords from "../runtime/keywords.ts";
import { settleLayouts } from "../runtime/layouts.ts";
import { defineGlobal, importModule } from "../runtime/modules.ts";
import * as named from "../runtime/named-variables.ts";
import { active, enter, Jump, refuel } from "../runtime/run.ts";
import { Suspension, started } from "../runtime/suspension.ts";
import { typeName } from "../runtime/type-names.ts";
import { Variables } from "../runtime/variables.ts";
import { addWeight, checkSize, weigh } from "../runtime/weight.ts";
import { appended } from "../stdlib/arrays/editing.ts";
import { NO_FLOATS, NO_ITEMS, RhaiArray } from "../values/array.ts";
import { NO_REST, RhaiMap } from "../values/map.ts";
import { Pointer } from "../values/pointer.ts";
import { Char, Float } from "../values/scalars.ts";
import { Receiver, share, untag } from "../values/value.ts";

settleLayouts();

export const SUPPORT = {
  ...exceptions,
  ...floats,
  ...integers,
  ...keywords,
  ...named,
  active,
  addedKey,
  enter,
  located,
  addWeight,
  appended,
  breath,
  checkSize,
  checkSizeAt,
  Failure,
  Suspension,
  started,
  weigh,
  Char,
  defineGlobal,
  discard,
  Float,
  identical,
  importModule,
  iterate,
  Jump,
  LATIN_1: Char.latin1,
  NO_FLOATS,
  NO_ITEMS,
  NO_REST,
  Pointer,
  Receiver,
  RhaiArray,
  RhaiMap,
  refuel,
  share,
  typeName,
  untag,
  Variables,
};

export type SupportName = keyof typeof SUPPORT;
