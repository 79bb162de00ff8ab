let route = length(3, "km") + length(500, "m");
print(`${route} is ${route.to("km")} km`);
