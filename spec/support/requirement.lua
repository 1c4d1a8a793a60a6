local lu = require("luaunit")

--- Skips a test that this machine lacks the means for. CI must never pass for lack of a package,
--- so there the test fails instead.
---@param program string
return function(program)
  local is_missing = not os.execute("command -v " .. program .. " >/dev/null")
  lu.assertFalse(is_missing and os.getenv("CI") ~= nil, program .. " is not installed")
  lu.skipIf(is_missing, program .. " is not installed")
end
