local lu = require("luaunit")

--- Asserts that two values, or two nested tables of them, are equal. A lone value on the right
--- stands for every entry.
local function assert_values(got, expected, place)
  place = place or "value"
  if type(got) ~= "table" then
    lu.assertTrue((got - expected):IsZero(), ("%s: %s is not %s"):format(place, got, expected))
    return
  end
  if type(expected) == "table" then
    lu.assertEquals(#got, #expected, place)
  end
  for i, entry in ipairs(got) do
    assert_values(entry, type(expected) == "table" and expected[i] or expected, place .. " " .. i)
  end
end

return assert_values
