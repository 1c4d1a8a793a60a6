-- examples/paper.lua runs, and shows what the paper shows.
local lu = require("luaunit")
local process = require("spec.support.process")

local specs = {}

function specs.test_the_example_session_of_the_paper()
  local result = process.luapert { "examples/paper.lua" }
  lu.assertEquals({ result.status, result.stderr }, { 0, "" })
  for _, number in ipairs { 7, 8, 9, 10, 11, 12, 14 } do
    lu.assertStrContains(result.stdout, ("Out[%d]"):format(number))
  end
  lu.assertStrContains(result.stdout, "second order, 34 terms")
  lu.assertStrContains(result.stdout, " 10 +44544 ", true)
end

return specs
