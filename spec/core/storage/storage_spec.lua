local folder = require("spec.support.folder")
local lu = require("luaunit")
local luapert = require("luapert")
local prelude = require("spec.support.prelude")
local process = require("spec.support.process")
local random_expression = require("spec.support.random_expression")
local saved = require("spec.support.saved")

local FIXTURE = "spec/fixtures/version1.lpt"

local tests = {}

local function assert_values(loaded, expected)
  for name, value in pairs(expected) do
    lu.assertTrue(loaded[name] == value, name)
    loaded[name] = nil
  end
  lu.assertNil(next(loaded))
end

--- Everything that has been defined in a session, as bytes.
local function definitions_of(session)
  local scratch <close> = folder.temporary()
  session.Save(scratch:file("all"), {})
  return scratch:read("all")
end

local function assert_refused(session, bytes, message)
  local scratch <close> = folder.temporary()
  local before = definitions_of(session)
  lu.assertErrorMsgContains(message, session.Load, scratch:write("bad", bytes))
  lu.assertEquals(definitions_of(session), before)
end

function tests.test_a_fresh_session_gets_the_values_as_they_were_written()
  local scratch <close> = folder.temporary()
  local first, second = saved.define(luapert.session()), luapert.session()
  local values = saved.values(first)
  first.Save(scratch:file("first"), values)
  local loaded = second.Load(scratch:file("first"))
  for name, value in pairs(values) do
    lu.assertEquals(tostring(loaded[name]), tostring(value))
  end
  second.Save(scratch:file("second"), loaded)
  lu.assertEquals(scratch:read("second"), scratch:read("first"))
end

function tests.test_random_expressions_come_back_equal()
  local scratch <close> = folder.temporary()
  local session, values = prelude(3), {}
  for seed = 1, 60 do
    local x, text = random_expression.new(session, seed, { dimension = 3 })
    values[text] = seed % 2 == 0 and x:ToCanonical() or x
  end
  session.Save(scratch:file("x"), values)
  assert_values(session.Load(scratch:file("x")), values)
end

function tests.test_a_file_of_version_1_can_always_be_read()
  local _ENV = luapert.session()
  assert_values(Load(FIXTURE), saved.values(_ENV))
  lu.assertEquals(tostring(mass * CD(-a)(F(a, b))), "m D_a 𝔽^ab")
  lu.assertTrue(IsZero(h(LI(3), -a, -b)) and not IsZero(h(LI(2), -a, -b)))
  lu.assertEquals(PerturbationOrder(xi(LI(2), a)), 2)
  lu.assertTrue(C(a, b, c) == C(b, c, a) and C(a, b, c) ~= C(b, a, c))
end

function tests.test_the_order_of_the_definitions_does_not_matter()
  local session = saved.define(luapert.session(), true)
  local expected = saved.values(session)
  assert_values(session.Load(FIXTURE), expected)
  assert_values(session.Load(FIXTURE), expected)
end

function tests.test_later_definitions_apply_to_what_is_loaded()
  local scratch <close> = folder.temporary()
  local _ENV = prelude()
  Save(scratch:file("x"), { x = Perturbation(w(a)) + h(LI(2), a, b) * A(-b), n = 3 })
  DefTensorPerturbation("dw", w)
  TruncatePerturbation(h, 1)
  assert_values(Load(scratch:file("x")), { x = dw(LI(1), a), n = Rational(3, 1) })
end

function tests.test_the_bytes_do_not_depend_on_the_threads()
  local scratch <close> = folder.temporary()
  for _, threads in ipairs { 1, 3 } do
    local _ENV = prelude()
    SetOptions { Threads = threads }
    local x = ExpandPerturbation(Perturbation(EinsteinCD(-a, -b), 8))
    Save(scratch:file(threads), { x = x })
    lu.assertTrue(Load(scratch:file(threads)).x == x)
  end
  lu.assertTrue(scratch:read(1) == scratch:read(3))
end

function tests.test_every_truncation_and_every_altered_byte_is_noticed()
  local scratch <close> = folder.temporary()
  local file, session = folder.read(FIXTURE), luapert.session()
  lu.assertEquals(saved.checksum("123456789"), 0xcbf43926)
  lu.assertEquals(saved.frame(saved.sections_of(file)), file)
  for size = 0, #file - 1, 7 do
    lu.assertErrorMsgContains("truncated", session.Load, scratch:write("x", file:sub(1, size)))
  end
  for place = 21, #file, 7 do
    local altered = file:sub(1, place - 1)
      .. string.char(file:byte(place) ~ 1)
      .. file:sub(place + 1)
    lu.assertErrorMsgContains("altered", session.Load, scratch:write("x", altered))
  end
  assert_refused(session, file .. "\n", "altered")
  assert_refused(session, file:gsub("\r\n", "\n"), "not a file that Save wrote")
end

function tests.test_a_newer_file_is_refused_unless_what_is_new_is_optional()
  local scratch <close> = folder.temporary()
  local sections, session = saved.sections_of(folder.read(FIXTURE)), luapert.session()
  assert_refused(session, saved.frame(sections, 3), "version 3, and needs a newer LuaPert")
  assert_refused(session, saved.frame(sections .. saved.section("RULE", { 1 })), "section RULE")
  lu.assertFalse(session.IsDefined("M"))
  local annotated = saved.frame(sections .. saved.section("note", { "anything" }))
  assert_values(session.Load(scratch:write("x", annotated)), saved.values(session))
end

function tests.test_a_conflict_is_named_and_changes_nothing()
  local conflicts = {
    ["DefTensor('kappa', {}, M)"] = "kappa is a constant in the file, which conflicts",
    ["DefManifold('N', 3, 'r s')"] = "their dimensions",
    ["DefMetric(1, 'g', { -a, -b }, 'CD')"] = "the sign of the determinant",
    ["DefMetric(-1, 'q', { -a, -b }, 'QD')"] = "g moves the indices of M in the file, but q does",
    ["DefCovD('CD', M)"] = "having a metric",
    ["DefCovD('TD', M)"] = "having torsion",
    ["DefTensor('v', { -a }, M)"] = "their slots",
    ["DefTensor('phi', {}, M)"] = "their manifolds",
    ["DefTensor('rho', {}, M)"] = "their weights",
    ["DefTensor('F', { a, b }, M, Symmetric { a, b })"] = "their symmetries",
    ["DefTensor('C', { -a, -b, -c }, M, Symmetric { 1, 2, 3 })"] = "their symmetries",
    ["DefTensor('dv', { LI, a }, M)"] = "what they perturb",
    ["DefTensorPerturbation('u', DefTensor('v', { a }, M))"] = "v already has the perturbation u",
    ["DefMetricPerturbation(DefMetric(-1, 'g', { -a, -b }, 'CD'), 'h', 't')"] = "their parameters",
  }
  for code, message in pairs(conflicts) do
    local session = luapert.session()
    session.DefManifold("M", 4, "a b c d e")
    assert(load(code, code, "t", session))()
    assert_refused(session, folder.read(FIXTURE), message)
  end
end

function tests.test_a_session_goes_on_after_a_failure_at_the_end_of_a_file()
  local session = saved.define(luapert.session())
  local expected = saved.values(session)
  local late = saved.sections_of(folder.read(FIXTURE)) .. saved.section("NAME", { "zz", 127 })
  assert_refused(session, saved.frame(late), "a reference to an expression")
  assert_values(saved.values(session), expected)
  assert_values(session.Load(FIXTURE), expected)
end

function tests.test_a_limit_that_stops_a_load_changes_nothing()
  local scratch <close> = folder.temporary()
  local _ENV = prelude()
  Save(scratch:file("x"), { x = ExpandPerturbation(Perturbation(RicciCD(-a, -b), 5)) })
  local file, session = scratch:read("x"), luapert.session()
  session.SetOptions { MemoryLimit = #file }
  assert_refused(session, file, "past the MemoryLimit")
end

--- A file that is written by hand, with a scalar x that has one term. Factor 0 is v^a, factor 1 is
--- v_a, and factor 2 is the density rho.
local function file_with_term(term)
  return saved.frame(table.concat {
    saved.section("FACT", { 0, "v", 1 }),
    saved.section("FACT", { 0, "v", 0 }),
    saved.section("FACT", { 0, "rho" }),
    saved.section("EXPR", { 0, 0, 0, 1, term }),
    saved.section("NAME", { "x", 0 }),
  })
end

function tests.test_a_term_is_read_as_documented_and_only_if_it_is_well_formed()
  local scratch <close> = folder.temporary()
  local _ENV = prelude()
  local minus_three_halves = 5 * 4 + 1
  local file = file_with_term { minus_three_halves, 2, 2, 0, 0, 1, 0 }
  lu.assertTrue(Load(scratch:write("x", file)).x == -3 * v(a) * v(-a) / 2)
  local one = 2 * 4
  for _, term in ipairs {
    { one, 1, 0, 0 },
    { one, 2, 0, 0, 0, 0 },
    { one, 3, 0, 0, 1, 0, 1, 0 },
    { one, 2, 0, 1, 1, 1 },
  } do
    assert_refused(_ENV, file_with_term(term), "the indices of a term")
  end
  assert_refused(_ENV, file_with_term { one, 1, 2 }, "the weight of a term")
  assert_refused(_ENV, file_with_term { one, 1, 3 }, "the factors of a term")
end

function tests.test_damage_under_a_right_checksum_gives_an_error_or_sound_values()
  local scratch <close> = folder.temporary()
  local sections = saved.sections_of(folder.read(FIXTURE))
  local refused = 0
  math.randomseed(1)
  for _ = 1, 300 do
    local place = math.random(#sections)
    local byte = (sections:byte(place) + math.random(-3, 3)) % 256
    local damaged = sections:sub(1, place - 1) .. string.char(byte) .. sections:sub(place + 1)
    local session = luapert.session()
    local is_loaded, values = pcall(session.Load, scratch:write("x", saved.frame(damaged)))
    refused = refused + (is_loaded and 0 or 1)
    lu.assertTrue(is_loaded or not session.IsDefined("dim"))
    for _, x in pairs(is_loaded and values or {}) do
      lu.assertTrue(session.ToCanonical(x) == x, tostring(x))
    end
  end
  lu.assertTrue(refused > 100)
end

--- Saves a large value over `path`, in a process whose files may not pass 512 bytes.
local function save_without_room(path, preparation)
  local script = ("DefConstantSymbol('k') Save(%q, { x = (k + 1) ^ 200 })"):format(path)
  local limited = preparation .. '; ulimit -c 0; ulimit -f 1; "$0" -e "$1"; exit $?'
  return process.run { "sh", "-c", limited, process.executable, script }
end

function tests.test_a_full_disk_leaves_the_old_file_and_nothing_else()
  local scratch <close> = folder.temporary()
  local result = save_without_room(scratch:write("x", "old"), "trap '' XFSZ")
  lu.assertEquals(result.status, 1)
  lu.assertStrContains(result.stderr, "cannot save " .. scratch:file("x"))
  lu.assertEquals(scratch:read("x"), "old")
  lu.assertEquals(folder.list(scratch.path), { "x" })
end

function tests.test_a_kill_in_the_middle_of_writing_leaves_the_old_file()
  local scratch <close> = folder.temporary()
  lu.assertTrue(save_without_room(scratch:write("x", "old"), "true").status > 128)
  lu.assertEquals(scratch:read("x"), "old")
end

function tests.test_saving_keeps_a_link_and_the_permissions()
  local scratch <close> = folder.temporary()
  local _ENV = prelude()
  process.run { "chmod", "640", scratch:write("target", "old") }
  process.run { "ln", "-s", "target", scratch:file("link") }
  Save(scratch:file("link"), { x = phi() })
  lu.assertTrue(Load(scratch:file("target")).x == phi())
  lu.assertStrContains(process.run({ "ls", "-l", scratch:file("target") }).stdout, "-rw-r-----")
end

function tests.test_bad_arguments_are_named()
  local scratch <close> = folder.temporary()
  local _ENV = prelude()
  local path = scratch:file("x")
  lu.assertErrorMsgContains("cannot load " .. path .. ": No such file", Load, path)
  lu.assertErrorMsgContains("No such file", Save, path .. "/y", {})
  lu.assertErrorMsgContains("not a regular file", Save, scratch.path, {})
  lu.assertErrorMsgContains("not a regular file", Load, scratch.path)
  lu.assertErrorMsgContains("{ result = x }", Save, path, phi())
  lu.assertErrorMsgContains("names as the keys", Save, path, { phi() })
  lu.assertErrorMsgContains("y is the tensor v", Save, path, { y = v })
  lu.assertEquals(folder.list(scratch.path), {})
end

return tests
