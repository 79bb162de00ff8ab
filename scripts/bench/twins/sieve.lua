local limit, smallest, primes = 4000000, {}, 0
for n = 1, limit do smallest[n] = 0 end
for n = 2, limit do
  if smallest[n] == 0 then
    primes = primes + 1
    for k = n, limit, n do
      if smallest[k] == 0 then smallest[k] = n end
    end
  end
end
return primes
