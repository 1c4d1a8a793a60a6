local assert_values = require("spec.support.assert_values")
local folder = require("spec.support.folder")
local lu = require("luaunit")
local luapert = require("luapert")
local polar = require("spec.support.polar")

local tests = {}

local function set_schwarzschild(_ENV, charge)
  local lapse = 1 - 2 * mass / r + (charge or 0) / r ^ 2
  SetComponents(g(-a, -b), Polar, Diagonal { -lapse, 1 / lapse, r ^ 2, (r * Sin(theta)) ^ 2 })
end

local function write_black_hole(path)
  local _ENV = polar()
  DefChart("Ingoing", M, "advanced r theta varphi")
  SetComponents(v(-a), Polar, { Sf(r) / (r + t), 0, Sqrt(r), 0 })
  SetComponents(h(LI(2), a, -b), Polar, kappa * delta(a, -b))
  SetComponents(phi(), Ingoing, advanced * r)
  set_schwarzschild(_ENV)
  Save(path, { ricci = Components(RicciCD(-a, -b), Polar), mixed = { 1, { Sin(theta) / r }, {} } })
end

function tests.test_charts_components_and_tables_come_back()
  local scratch <close> = folder.temporary()
  write_black_hole(scratch:file("hole"))
  local _ENV = luapert.session()
  local loaded = Load(scratch:file("hole"))
  lu.assertEquals({ #loaded.ricci, #loaded.ricci[4] }, { 4, 4 })
  assert_values(loaded.ricci, 0)
  assert_values(loaded.mixed, { 1, { Sin(theta) / r }, {} })
  assert_values(Components(KretschmannCD(), Polar), 48 * mass ^ 2 / r ^ 6)
  assert_values(Components(v(-a), Polar), { Sf(r) / (r + t), 0, Sqrt(r), 0 })
  assert_values(Components(h(LI(2), a, -a), Polar), 4 * kappa)
  assert_values(Components(PD(-a)(phi()), Ingoing), { r, advanced, 0, 0 })
  Save(scratch:file("again"), Load(scratch:file("hole")))
  lu.assertEquals(scratch:read("again"), scratch:read("hole"))
end

function tests.test_a_session_with_the_same_chart_gains_what_it_lacks()
  local scratch <close> = folder.temporary()
  write_black_hole(scratch:file("hole"))
  local _ENV = polar()
  set_schwarzschild(_ENV)
  TruncatePerturbation(h, 1)
  Load(scratch:file("hole"))
  assert_values(Components(v(a), Polar)[3], Sqrt(r) / r ^ 2)
end

function tests.test_other_components_are_refused_and_nothing_changes()
  local scratch <close> = folder.temporary()
  write_black_hole(scratch:file("hole"))
  local _ENV = polar()
  set_schwarzschild(_ENV, 1)
  local before = Components(KretschmannCD(), Polar)
  lu.assertErrorMsgContains("components of g in the chart Polar differ", Load, scratch:file("hole"))
  lu.assertFalse(IsDefined("Ingoing"))
  lu.assertFalse(pcall(Components, v(-a), Polar))
  assert_values(Components(KretschmannCD(), Polar), before)
end

function tests.test_other_coordinates_are_refused()
  local scratch <close> = folder.temporary()
  write_black_hole(scratch:file("hole"))
  local _ENV = luapert.session()
  DefManifold("M", 4, "a b")
  DefChart("Polar", M, "t r varphi theta")
  lu.assertErrorMsgContains("their coordinates", Load, scratch:file("hole"))
end

function tests.test_only_lists_of_expressions_are_saved()
  local scratch <close> = folder.temporary()
  local _ENV = polar()
  local loop = {}
  loop[1] = loop
  lu.assertErrorMsgContains("nested more than", Save, scratch:file("x"), { x = loop })
  lu.assertErrorMsgContains("lists", Save, scratch:file("x"), { x = { key = r } })
  lu.assertErrorMsgContains("lists", Save, scratch:file("x"), { x = MakeRule { r, t } })
end

return tests
