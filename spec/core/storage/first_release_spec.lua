-- A file that the first release saved still means what it meant.
local lu = require("luaunit")
local assert_values = require("spec.support.assert_values")
local folder = require("spec.support.folder")
local luapert = require("luapert")
local release = require("spec.support.first_release")
local saved = require("spec.support.saved")

local FIXTURE = "spec/fixtures/first_release.lpt"

local tests = {}

local function loaded_session()
  local session = luapert.session()
  return session, session.Load(FIXTURE)
end

local function assert_contents(session, loaded)
  local expected = release.values(session)
  local s = session.s
  -- The Christoffel symbols of polar coordinates in the plane.
  expected.christoffel = { { { 0, 0 }, { 0, -s } }, { { 0, 1 / s }, { 1 / s, 0 } } }
  expected.assumed = session.phi()
  for name, value in pairs(expected) do
    lu.assertEquals(type(loaded[name]), type(value), name)
    assert_values(loaded[name], value, name)
    loaded[name] = nil
  end
  lu.assertNil(next(loaded))
end

function tests.test_the_fixture_has_every_section_of_version_1()
  local file = folder.read(FIXTURE)
  lu.assertEquals(string.unpack("<I4", file, 9), 1)
  local sections, place, seen, tags = saved.sections_of(file), 1, {}, {}
  while place <= #sections do
    local tag, size, shift = sections:sub(place, place + 3), 0, 0
    place = place + 4
    repeat
      local byte = sections:byte(place)
      size, shift, place = size | (byte & 0x7f) << shift, shift + 7, place + 1
    until byte < 0x80
    place = place + size
    tags[#tags + 1], seen[tag] = not seen[tag] and tag or nil, true
  end
  table.sort(tags)
  lu.assertEquals(
    table.concat(tags, " "),
    "ASSU CHRT CNST COEF COMP COVD EXPR FACT FLAT FUNC GAUG LIST MANI METR NAME PERT TENS TRNC"
  )
end

function tests.test_a_fresh_session_gets_every_value()
  assert_contents(loaded_session())
end

function tests.test_the_same_definitions_made_today_mean_the_same()
  local session = release.define(luapert.session())
  assert_contents(session, session.Load(FIXTURE))
end

function tests.test_it_survives_being_saved_again()
  local scratch <close> = folder.temporary()
  local first, values = loaded_session()
  first.Save(scratch:file("again"), values)
  local second = luapert.session()
  assert_contents(second, second.Load(scratch:file("again")))
end

function tests.test_manifolds_keep_their_dimensions_and_metrics_their_signs()
  local _ENV = loaded_session()
  assert_values({ delta(a, -a), delta(i, -i), delta(p, -p), delta(m, -m) }, { 4, 2, dim, 3 })
  assert_values(epsilong(a, b, c, d) * epsilong(-a, -b, -c, -d), -24)
  assert_values(epsilonflat(i, j) * epsilonflat(-i, -j), 2)
end

function tests.test_tensors_keep_their_symmetries_weights_and_manifolds()
  local _ENV = loaded_session()
  lu.assertTrue(F(a, b) == -F(b, a) and S(a, b, c) == S(b, a, c) and S(a, b, c) == S(b, c, a))
  lu.assertTrue(W(a, b, c, d) == -W(d, c, a, b) and W(a, b, c, d) ~= W(a, c, b, d))
  lu.assertTrue(Z(a, b, c, d) == -Z(b, c, d, a) and Z(a, b, c, d) ~= -Z(b, a, c, d))
  assert_values(kappa * WeightOf(rho()) * WeightOf(drho(LI(1))), kappa)
  assert_values(WeightOf(current(a)), kappa / 2)
  lu.assertTrue(IsZero(PD(-i)(phi())) and not IsZero(PD(-i)(psi())) and not IsZero(PD(-a)(psi())))
end

function tests.test_connections_keep_their_metricity_torsion_and_flatness()
  local _ENV = loaded_session()
  lu.assertTrue(IsZero(CD(-a)(g(-b, -c))) and not IsZero(ND(-a)(g(-b, -c))))
  lu.assertTrue(ChristoffelND(a, -b, -c) == ChristoffelND(a, -c, -b))
  lu.assertTrue(ChristoffelTD(a, -b, -c) ~= ChristoffelTD(a, -c, -b))
  Forget()
  lu.assertTrue(FD(-i)(FD(-j)(u(k))) == FD(-j)(FD(-i)(u(k))))
  lu.assertFalse(IsZero(RicciScalarGD()))
end

function tests.test_perturbations_keep_their_names_truncations_and_gauge_generator()
  local _ENV = loaded_session()
  lu.assertTrue(Perturbation(g(-a, -b), 3) == h(LI(3), -a, -b) and not IsZero(h(LI(3), -a, -b)))
  lu.assertTrue(IsZero(h(LI(4), -a, -b)) and IsZero(dv(LI(2), a)) and not IsZero(dv(LI(1), a)))
  lu.assertTrue(Perturbed(phi(), 1) == phi() + eps * dphi(LI(1)))
  lu.assertTrue(Perturbation(gram(-p, -q)) == dgram(LI(1), -p, -q))
  lu.assertEquals(PerturbationOrder(xi(LI(2), a)), 2)
end

function tests.test_symbols_keep_the_way_that_they_print()
  local _ENV = loaded_session()
  for text, value in pairs {
    ["μ"] = mass,
    ["γ"] = g(a, b),
    ["𝔍"] = current(a),
    ["H"] = h(LI(1), a, b),
    ["χ"] = dphi(LI(1)),
    ["𝒰"] = U(phi()),
    ["D_a"] = CD(-a)(phi()),
    ["𝒟_a"] = ND(-a)(v(b)),
  } do
    lu.assertStrContains(tostring(value), text)
  end
end

function tests.test_charts_keep_their_components()
  local _ENV = loaded_session()
  assert_values(Components(KretschmannCD(), Polar), 48 * mass ^ 2 / r ^ 6)
  assert_values(Components(v(-a), Polar), { U(r) / (r + t), 0, Sqrt(r), 0 })
  assert_values(Components(h(LI(2), a, -a), Polar), 4 * kappa)
  assert_values(Components(rho(), Polar), r ^ 2 * Exp(t))
  assert_values(Components(PD(-a)(phi()), Ingoing), { r, advanced, 0, 0 })
  assert_values(Components(Detflat(), Disc), s ^ 2)
  assert_values(Components(ChristoffelBD(m, -m, -n), Box), { y, 0, 0 })
end

function tests.test_a_value_remembers_its_assumptions_and_the_session_gets_none()
  local _ENV, loaded = loaded_session()
  lu.assertErrorMsgContains("assum", Perturbation, loaded.assumed)
  lu.assertFalse(IsZero(RicciScalarCD()) or IsZero(CD(-a)(v(a))))
end

return tests
