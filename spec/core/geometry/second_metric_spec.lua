-- A second metric, which moves no index and has a geometry of its own.
local lu = require("luaunit")
local geometry = require("spec.support.geometry")
local luapert = require("luapert")
local refusal = require("spec.support.refusal")

local tests = {}

function tests.test_the_first_metric_raises_it_and_it_has_its_own_inverse()
  local _ENV = geometry.session()
  lu.assertTrue(g2(a, b) == g(a, c) * g(b, d) * g2(-c, -d))
  lu.assertFalse(Verify(g2(a, b), Invg2(a, b)))
  lu.assertFalse(Verify(g2(a, -b), delta(a, -b)))
  lu.assertTrue(Invg2(a, b) * g2(-b, -c) == delta(a, -c))
  lu.assertTrue(Invg2(-a, b) * g2(-b, -c) == g(-a, -c))
  lu.assertTrue(IsZero(Invg2(a, b) * g2(-a, -b) - 3))
end

function tests.test_its_derivative_kills_it_and_not_the_first()
  local _ENV = geometry.session()
  for _, x in ipairs { g2(-a, -b), Invg2(a, b), Detg2(), epsilong2(-a, -b, -c) } do
    lu.assertTrue(IsZero(CD2(-e)(x)))
    lu.assertFalse(Verify(CD(-e)(x), 0))
  end
  lu.assertFalse(IsZero(CD2(-e)(g2(a, b))) or Verify(CD2(-e)(g(-a, -b)), 0))
  lu.assertFalse(g(-a, -b) * CD2(-c)(v(b)) == CD2(-c)(v(-a)))
  lu.assertTrue(
    IsZero(FullSimplification(CD(-e)(Invg2(a, b)) * g2(-b, -c) + Invg2(a, b) * CD(-e)(g2(-b, -c))))
  )
end

function tests.test_only_its_own_traces_have_names()
  local _ENV = geometry.session(4)
  lu.assertTrue(RiemannCD2(-a, -c, -b, c) == RicciCD2(-a, -b))
  lu.assertTrue(Invg2(a, b) * RiemannCD2(-a, -c, -b, c) == RicciScalarCD2())
  lu.assertTrue(IsZero(RiemannCD2(-a, -b, -c, c)) and IsZero(WeylCD2(-a, -c, -b, c)))
  for _, x in ipairs {
    RicciCD2(a, -a) - RicciScalarCD2(),
    WeylCD2(-a, -b, a, c),
    TFRicciCD2(a, -a),
    CD2(a)(EinsteinCD2(-a, -b)),
  } do
    lu.assertFalse(IsZero(x) or Verify(x, 0))
  end
end

function tests.test_its_curvature_has_all_its_identities()
  local _ENV = geometry.session(4)
  local function lowered(a, b, c, d)
    return NoScalar(RiemannCD2(-a, -b, -c, e1) * g2(-e1, -d))
  end
  for number, x in ipairs {
    lowered(a, b, c, d) + lowered(a, b, d, c),
    lowered(a, b, c, d) - lowered(c, d, a, b),
    Invg2(a, b) * CD2(-a)(EinsteinCD2(-b, -c)),
    Invg2(a, b) * TFRicciCD2(-a, -b),
    Invg2(a, c) * WeylCD2(-a, -b, -c, d),
    Antisymmetrize(CD2(-e)(RiemannCD2(-a, -b, -c, d)), { -a, -b, -e }),
  } do
    lu.assertTrue(Verify(x, 0), number)
    lu.assertTrue(IsZero(FullSimplification(x)), number)
  end
  for _, x in ipairs { WeylCD2(-a, b, -c, -d), SchoutenCD2(a, -b), KretschmannCD2() } do
    lu.assertTrue(Verify(KretschmannToRiemann(SchoutenToRicci(WeylToRiemann(x))), x))
  end
end

function tests.test_its_volume_form_squares_to_its_own_determinant()
  local _ENV = geometry.session(2)
  lu.assertTrue(
    epsilong2(-a, -b) * epsilong2(-c, -d) == g2(-a, -c) * g2(-b, -d) - g2(-a, -d) * g2(-b, -c)
  )
  lu.assertTrue(Verify(epsilong2(-a, -b) * epsilong2(a, b), 2 * Detg2() / Detg()))
  local perturbed = Perturbation(epsilong2(a, -b) * Detg2(), 3)
  lu.assertTrue(Verify(ExpandPerturbation(perturbed), perturbed))
end

function tests.test_its_action_gives_its_einstein_tensor()
  local _ENV = geometry.session(4)
  local equation = VarL(Invg2(a, b), CD2)(RicciScalarCD2())
  lu.assertTrue(IsZero(FullSimplification(equation - EinsteinCD2(-a, -b))))
  local both = Sqrt(Detg()) * RicciScalarCD() + Sqrt(Detg2()) * RicciScalarCD2()
  local raised = Invg2(a, c) * Invg2(b, d) * EinsteinCD2(-c, -d)
  lu.assertTrue(IsZero(FullSimplification(VarD(g2(-a, -b), CD2)(both) + Sqrt(Detg2()) * raised)))
end

function tests.test_assumptions_on_it_take_its_own_traces()
  local _ENV = geometry.session(4)
  DefConstantSymbol("K")
  Assume(SymmetricSpaceRules(CD2, K))
  lu.assertTrue(RicciCD2(-a, -b) == 3 * K * g2(-a, -b))
  lu.assertTrue(IsZero(RicciScalarCD2() - 12 * K) and IsZero(KretschmannCD2() - 24 * K ^ 2))
  lu.assertTrue(IsZero(WeylCD2(-a, -b, -c, d)))
  lu.assertFalse(IsZero(RicciScalarCD() - 12 * K))
end

function tests.test_components_of_a_sphere_beside_a_plane()
  local _ENV = geometry.session(2)
  DefChart("Angles", M, "th ph")
  SetComponents(g(-a, -b), Angles, Diagonal { 1, 1 })
  refusal(_ENV, "SetComponents(g2(-a, -b), Angles, Diagonal { 1, 0 })", "g2 is singular")
  SetComponents(g2(-a, -b), Angles, Diagonal { tau ^ 2, tau ^ 2 * Sin(th) ^ 2 })
  lu.assertTrue(Components(RicciScalarCD2(), Angles) == 2 / tau ^ 2)
  lu.assertTrue(Components(KretschmannCD2(), Angles) == 4 / tau ^ 4)
  lu.assertTrue(Components(D(RicciScalarCD2(), tau), Angles) == -4 / tau ^ 3)
  lu.assertTrue(Components(Invg2(a, -a), Angles) == (1 + 1 / Sin(th) ^ 2) / tau ^ 2)
  lu.assertTrue(IsZero(Components(RicciScalarCD(), Angles)))
end

function tests.test_it_is_not_let_move_an_index()
  local _ENV = luapert.session()
  DefManifold("M", 4, "a b c")
  DefMetric(-1, "g", { -a, -b }, "CD")
  DefMetric(-1, "g2", { -a, -b }, "CD2")
  DefTensor("v", { a }, M)
  refusal(_ENV, "ContractMetric(g2(-a, -b) * v(b), g2)", "g2 is a second metric", "g, moves")
  refusal(_ENV, "SeparateMetric(g2)", "g2 is a second metric")
  lu.assertFalse(ContractMetric(g2(-a, -b) * v(b), g) == v(-a))
end

function tests.test_its_curvature_is_made_of_traces_in_low_dimensions()
  local _ENV = geometry.session(2)
  lu.assertTrue(IsZero(FullSimplification(EinsteinCD2(-a, b))))
  lu.assertTrue(FullSimplification(RicciCD2(-a, -b)) == g2(-a, -b) * RicciScalarCD2() / 2)
  for dimension = 2, 4 do
    _ENV = geometry.session(dimension)
    for _, x in ipairs { RiemannCD2(-a, b, -c, -d), VarL(g2(-a, -b), CD2)(RicciScalarCD2()) } do
      lu.assertTrue(Verify(FullSimplification(x), x))
    end
    lu.assertEquals(IsZero(FullSimplification(EinsteinCD2(-a, -b))), dimension == 2)
  end
end

return tests
