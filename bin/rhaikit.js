#!/usr/bin/env node
require("../packages/cli/dist/launch.cjs").launch(process.argv.slice(2));
