--- What a script of examples/ returns. It prints nothing here.
return function(name)
  local print = _G.print
  rawset(_G, "print", function() end)
  local results = table.pack(pcall(dofile, "examples/" .. name .. ".lua"))
  rawset(_G, "print", print)
  assert(results[1], results[2])
  return table.unpack(results, 2, results.n)
end
