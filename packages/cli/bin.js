#!/usr/bin/env node
import "../../bin/rhaikit.js";
