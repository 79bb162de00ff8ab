#!/usr/bin/env node
import { main } from "@rhaikit/cli";

await main(process.argv.slice(2));
