local lu = require("luaunit")
local prelude = require("spec.support.prelude")

local tests = {}

--- Holds every kind of place where `tensor(i, j)` can stand.
local function everywhere(_ENV, tensor)
  local scalar = tensor(-c, -d) * v(c) * w(d)
  return tensor(a, -b) * V(scalar) / (1 + scalar)
    + CD(a)(PD(-c)(tensor(-b, c)))
    + ND(-b)(Perturbation(tensor(a, c))) * A(-c)
    + LieD(tensor(c, -d) * v(d))(T(a, -b))
end

function tests.test_a_tensor_is_replaced_at_any_depth()
  local _ENV = prelude()
  local function einstein(i, j)
    return RicciCD(i, j) - g(i, j) * RicciScalarCD() / 2
  end
  lu.assertTrue(EinsteinToRicci(everywhere(_ENV, EinsteinCD)) == everywhere(_ENV, einstein))
end

function tests.test_curvature_tensors_have_their_definitions()
  local _ENV = prelude("dim")
  local trace = g(a, b) * RicciScalarCD()
  lu.assertTrue(RicciToEinstein(RicciCD(a, b), CD) == EinsteinCD(a, b) + trace / 2)
  lu.assertTrue(TFRicciToRicci(TFRicciCD(a, b)) == RicciCD(a, b) - trace / dim)
  lu.assertTrue(
    SchoutenToRicci(SchoutenCD(a, b)) == (RicciCD(a, b) - trace / (2 * dim - 2)) / (dim - 2)
  )
  lu.assertTrue(
    KretschmannToRiemann(KretschmannCD()) == RiemannCD(a, b, c, d) * RiemannCD(-a, -b, -c, -d)
  )
  lu.assertTrue(
    TorsionToChristoffel(TorsionTD(a, -b, -c))
      == ChristoffelTD(a, -b, -c) - ChristoffelTD(a, -c, -b)
  )
  lu.assertTrue(RicciToEinstein(RicciND(-a, -b)) == RicciND(-a, -b))
end

function tests.test_the_square_of_weyl_is_the_known_combination()
  local _ENV = prelude("dim")
  local square = WeylToRiemann(WeylCD(a, b, c, d) * WeylCD(-a, -b, -c, -d))
  lu.assertTrue(
    square
      == RiemannCD(a, b, c, d) * RiemannCD(-a, -b, -c, -d)
        - 4 / (dim - 2) * RicciCD(a, b) * RicciCD(-a, -b)
        + 2 / ((dim - 1) * (dim - 2)) * RicciScalarCD() ^ 2
  )
  local riemann = CD(-e)(RiemannCD(a, -b, c, -d))
  lu.assertTrue(WeylToRiemann(RiemannToWeyl(riemann)) == riemann)
end

function tests.test_ricci_determines_riemann_in_two_and_three_dimensions()
  do
    local _ENV = prelude(2)
    lu.assertTrue(
      RiemannToWeyl(RiemannCD(-a, -b, -c, -d))
        == RicciScalarCD() / 2 * (g(-a, -c) * g(-b, -d) - g(-a, -d) * g(-b, -c))
    )
  end
  local _ENV = prelude(3)
  lu.assertTrue(
    RiemannToWeyl(RiemannCD(a, b, c, d) * RiemannCD(-a, -b, -c, -d))
      == 4 * RicciCD(a, b) * RicciCD(-a, -b) - RicciScalarCD() ^ 2
  )
end

function tests.test_a_derivative_has_a_term_for_each_index_and_the_weight()
  local _ENV = prelude()
  local x = rho() * T(a, -b)
  lu.assertTrue(
    ChangeCovD(TD(-c)(x), TD)
      == PD(-c)(x)
        + ChristoffelTD(a, -c, -d) * rho() * T(d, -b)
        - ChristoffelTD(d, -c, -b) * rho() * T(a, -d)
        - ChristoffelTD(d, -c, -d) * x
  )
  lu.assertTrue(ChangeCovD(CD(-a)(v(a))) == PD(-a)(v(a)) + ChristoffelCD(a, -a, -b) * v(b))
  lu.assertTrue(ChangeCovD(PD(-a)(Detg()), PD, CD) == 2 * ChristoffelCD(b, -a, -b) * Detg())
  lu.assertTrue(ChangeCovD(ND(-a)(v(b)), CD) == ND(-a)(v(b)))
end

function tests.test_changing_a_derivative_in_two_steps_is_changing_it_in_one()
  local _ENV = prelude()
  local x = TD(-a)(TD(-b)(rho() * v(a))) * V(TD(-c)(w(c)))
  lu.assertTrue(ChangeCovD(ChangeCovD(x, TD, ND), ND) == ChangeCovD(x, TD))
  lu.assertTrue(ChangeCovD(ChangeCovD(x, TD), PD, TD) == x)
end

function tests.test_curvature_is_the_commutator_of_derivatives()
  local _ENV = prelude()
  local commutator = TD(-a)(TD(-b)(A(-c))) - TD(-b)(TD(-a)(A(-c)))
  local curvature = RiemannTD(-a, -b, -c, d) * A(-d) - TorsionTD(d, -a, -b) * TD(-d)(A(-c))
  lu.assertTrue(
    IsZero(TorsionToChristoffel(RiemannToChristoffel(ChangeCovD(commutator - curvature))))
  )
end

function tests.test_curvature_is_the_same_through_any_connection()
  local _ENV = prelude()
  local function in_symbols(x)
    return TorsionToChristoffel(ChangeCovD(RiemannToChristoffel(x)))
  end
  for _, x in ipairs { RiemannND(a, -b, -c, -d), RiemannND(-a, -b, -c, c), RicciND(a, -b) } do
    lu.assertTrue(in_symbols(ChangeCurvature(x, ND, TD)) == in_symbols(x))
  end
  for _, x in ipairs { RicciScalarCD(), EinsteinCD(-a, -b), WeylCD(-a, -b, -c, d) } do
    local changed = ChangeCurvature(x, CD, ND)
    lu.assertNotStrContains(InputForm(changed):gsub("ChristoffelCD", ""), "CD")
    lu.assertTrue(in_symbols(changed) == in_symbols(x))
  end
end

function tests.test_the_christoffel_symbols_are_compatible_with_the_metric()
  local _ENV = prelude()
  local gradient = ChristoffelCD(-a, -c, -b) + ChristoffelCD(-b, -c, -a)
  lu.assertTrue(ChristoffelToMetric(gradient) == PD(-c)(g(-a, -b)))
  lu.assertTrue(ChristoffelToMetric(ChristoffelCD(a, -a, -b)) == g(a, c) * PD(-b)(g(-a, -c)) / 2)
  lu.assertTrue(ChristoffelToMetric(ChristoffelND(a, -b, -c)) == ChristoffelND(a, -b, -c))
end

function tests.test_lie_derivatives_have_their_known_forms()
  local _ENV = prelude()
  local lie = LieD(v(e))
  lu.assertTrue(LieDToCovD(lie(g(-a, -b)), CD) == CD(-a)(v(-b)) + CD(-b)(v(-a)))
  lu.assertTrue(LieDToCovD(lie(rho())) == PD(-a)(rho() * v(a)))
  lu.assertTrue(LieDToCovD(lie(w(a))) == v(b) * PD(-b)(w(a)) - w(b) * PD(-b)(v(a)))
end

function tests.test_a_lie_derivative_is_the_same_through_any_connection()
  local _ENV = prelude()
  local x = LieD(phi() * w(e))(LieD(v(e))(rho() * T(a, -b)))
  for _, connection in ipairs { ND, TD } do
    lu.assertTrue(TorsionToChristoffel(ChangeCovD(LieDToCovD(x, connection))) == LieDToCovD(x))
  end
end

function tests.test_symmetrizing_averages_over_permutations()
  local _ENV = prelude()
  lu.assertTrue(Symmetrize(v(a) * w(b)) == (v(a) * w(b) + v(b) * w(a)) / 2)
  lu.assertTrue(
    Antisymmetrize(MaxwellF(a, b) * v(c), { a, b, c })
      == (MaxwellF(a, b) * v(c) + MaxwellF(b, c) * v(a) + MaxwellF(c, a) * v(b)) / 3
  )
  lu.assertTrue(IsZero(Antisymmetrize(S(a, b) * v(c), { b, a })))
  lu.assertTrue(IsZero(Symmetrize(0, { a, b })))
end

function tests.test_symmetrizing_many_indices_takes_no_factorial_work()
  local _ENV = prelude()
  local x = w(a)
  for _, index in ipairs { b, c, d, e, f, i, j, k, l, m, n, p, q } do
    x = x * v(index)
  end
  lu.assertEquals(#Symmetrize(x), 14)
end

function tests.test_an_upper_and_a_lower_index_are_exchanged_with_the_metric()
  local _ENV = prelude()
  lu.assertTrue(Symmetrize(T(a, -b)) == (T(a, -b) + T(-b, a)) / 2)
  local x = PD(-b)(v(a))
  lu.assertTrue(Antisymmetrize(x) == (x - g(a, c) * g(-b, -d) * PD(-c)(v(d))) / 2)
end

function tests.test_bad_arguments_are_named()
  local _ENV = prelude()
  DefManifold("N", 2, "r s")
  DefTensor("Y", { r, -s }, N)
  DefCovD("YD", N)
  local x = T(a, -b)
  lu.assertErrorMsgContains("b is not among the free indices {a, -b}", Symmetrize, x, { a, b })
  lu.assertErrorMsgContains("a is listed twice", Symmetrize, x, { a, a })
  lu.assertErrorMsgContains("r and -s without a metric", Symmetrize, Y(r, -s))
  lu.assertErrorMsgContains("different manifolds", Symmetrize, x * Y(r, -s), { a, r })
  lu.assertErrorMsgContains("CD and YD lie on different manifolds", ChangeCovD, x, CD, YD)
  lu.assertErrorMsgContains("ND is not the connection of a metric", RicciToEinstein, x, ND)
  lu.assertErrorMsgContains("PD has none", RiemannToChristoffel, x, PD)
  lu.assertTrue(ChangeCovD(YD(-r)(x), YD) == PD(-r)(x))
end

return tests
