-- Usage: luapert tools/run_old_page.lua RELEASE_FOLDER PAGE
-- Runs a page of an earlier release's manual, or an area of its reference, with that release's own
-- checker of `-->` lines. A result may print in another form today, so a difference is only
-- reported. An error fails the page, and so does a `true` that is no longer printed.
local release, page = ...
package.path = release .. "/?.lua;" .. package.path
local examples = require("spec.support.examples")

---@return string[]
local function find_problems()
  local area = page:match("([^/]*)%.lua$")
  if not area then
    return examples.check_page(release .. "/" .. page)
  end
  package.loaded["luapert.reference.released_" .. area] = dofile(release .. "/" .. page)
  return examples.check_area("released_" .. area)
end

---@param text string
---@return integer
local function count_truths(text)
  return select(2, text:gsub("%f[%w]true%f[%W]", ""))
end

local is_broken = false
for _, problem in ipairs(find_problems()) do
  local expected, got = problem:match("^[^\n]*:%d+: expected\n(.*)\nbut got\n(.*)$")
  local is_other_form = expected and count_truths(got) >= count_truths(expected)
  io.stderr:write(is_other_form and "Prints another form: " or "Broken: ", problem, "\n\n")
  is_broken = is_broken or not is_other_form
end
os.exit(not is_broken, true)
