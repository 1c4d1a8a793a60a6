-- Components of tensors, derivatives and perturbations, and what is refused.
local lu = require("luaunit")
local luapert = require("luapert")
local assert_values = require("spec.support.assert_values")
local prelude = require("spec.support.prelude")
local refusal = require("spec.support.refusal")

local tests = {}

local function with_chart(coordinates)
  local session = prelude(select(2, coordinates:gsub("%S+", "")))
  session.DefChart("B", session.M, coordinates)
  return session
end

local function polar_plane()
  local _ENV = with_chart("r theta")
  SetComponents(g(-a, -b), B, Diagonal { 1, r ^ 2 })
  return _ENV
end

function tests.test_a_rescaling_of_anti_de_sitter_space_leaves_its_ricci_tensor()
  local _ENV = with_chart("t x y z")
  SetComponents(g(-a, -b), B, Diagonal { -1 / z ^ 2, 1 / z ^ 2, 1 / z ^ 2, 1 / z ^ 2 })
  SetComponents(h(LI(1), -a, -b), B, kappa * g(-a, -b))
  assert_values(Components(RicciScalarCD(), B), -12)
  assert_values(Components(Perturbation(RicciCD(-a, -b)), B), 0)
  assert_values(Components(Perturbation(RicciScalarCD()), B), 12 * kappa)
end

function tests.test_a_rotation_of_the_plane_accelerates_inward()
  local _ENV = polar_plane()
  SetComponents(v(a), B, { 0, 1 })
  assert_values(Components(v(b) * CD(-b)(v(a)), B), { -r, 0 })
  assert_values(Components(v(b) * PD(-b)(v(a)), B), { 0, 0 })
  assert_values(Components(LieD(v(c))(g(-a, -b)), B), 0)
end

function tests.test_a_flat_background_has_curvature_at_second_order()
  local _ENV = with_chart("x y z")
  TruncatePerturbation(h, 1)
  SetComponents(g(-a, -b), B, Diagonal { 1, 1, 1 })
  SetComponents(h(LI(1), -a, -b), B, Diagonal { V(z), -V(z), 0 })
  local expected = eps ^ 2 * (2 * V(z) * D(V(z), z, 2) + 3 / 2 * D(V(z), z) ^ 2)
  assert_values(Components(Perturbed(RicciScalarCD(), 2), B), expected)
end

function tests.test_the_volume_form_changes_sign_when_it_is_raised()
  local _ENV = with_chart("t x y z")
  SetComponents(g(-a, -b), B, Diagonal { -1, 1, 1, 1 })
  assert_values(Components(epsilong(-a, -b, -c, -d), B)[1][2][3][4], 1)
  assert_values(Components(epsilong(a, b, c, d), B)[1][2][3][4], -1)
  assert_values(Components(epsilong(-a, -b, -c, -d), B)[2][1][3][4], -1)
end

function tests.test_components_may_be_given_in_any_position()
  local _ENV = with_chart("r theta")
  SetComponents(A(a), B, { r, 1 })
  assert_values(Components(A(a), B), { r, 1 })
  SetComponents(g(a, b), B, Diagonal { 1, 1 / r ^ 2 })
  SetComponents(h(LI(1), a, -b), B, { { 0, r ^ 2 }, { 1, 0 } })
  assert_values(Components(A(-a), B), { r, r ^ 2 })
  assert_values(Components(Detg(), B), r ^ 2)
  assert_values(Components(h(LI(1), -a, -b), B), { { 0, r ^ 2 }, { r ^ 2, 0 } })
  assert_values(Components(Perturbation(g(a, b)), B), { { 0, -1 }, { -1, 0 } })
end

function tests.test_tables_are_in_slot_order_or_in_the_listed_order()
  local _ENV = polar_plane()
  SetComponents(T(b, -a), B, { { 1, 2 }, { 3, 4 } })
  assert_values(Components(T(a, -b), B), { { 1, 2 }, { 3, 4 } })
  assert_values(Components(T(a, -b), B, { -b, a }), { { 1, 3 }, { 2, 4 } })
  assert_values(Components(T(b, -a) + delta(b, -a), B), { { 2, 3 }, { 2, 5 } })
  assert_values(Components(CD(-a)(g(-b, -c)), B, { -a, -b }), { { 0, 0 }, { 0, 0 } })
  refusal(_ENV, "Components(2 * r * T(b, -a), B)", "not in the order", "{b, -a}")
  refusal(_ENV, "Components(T(a, -b), B, { a, b })", "{a, b}", "{a, -b}")
  refusal(_ENV, "Components(T(a, -b), B, { a, -b, a })", "{a, -b}")
end

function tests.test_a_density_and_a_connection_with_torsion()
  local _ENV = polar_plane()
  SetComponents(rho(), B, r * V(theta))
  assert_values(Components(CD(-a)(rho()), B), { 0, r * D(V(theta), theta) })
  SetComponents(ChristoffelTD(a, -b, -c), B, { { { 0, r }, { 0, 0 } }, { { 0, 0 }, { 0, 0 } } })
  SetComponents(v(a), B, { 0, 1 })
  assert_values(Components(TorsionTD(a, -b, -c), B)[1], { { 0, r }, { -r, 0 } })
  assert_values(Components(TD(-b)(v(a)), B), { { r, 0 }, { 0, 0 } })
end

function tests.test_coordinates_are_scalars_in_abstract_expressions()
  local _ENV = polar_plane()
  assert_values(Components(CD(a)(CD(-a)(Log(r) + r ^ 2 * Cos(2 * theta))), B), 0)
  assert_values(Components(CD(a)(CD(-a)(r ^ kappa)), B), kappa ^ 2 * r ^ (kappa - 2))
  lu.assertEquals(#Perturbation(r * Sin(theta)), 0)
end

function tests.test_a_sphere_of_many_dimensions()
  local _ENV = with_chart("x1 x2 x3 x4 x5 x6 x7 x8 x9")
  local entries = { kappa ^ 2 }
  for k = 1, 8 do
    entries[k + 1] = entries[k] * Sin(_ENV["x" .. k]) ^ 2
  end
  SetComponents(g(-a, -b), B, Diagonal(entries))
  assert_values(Components(RicciScalarCD(), B), 72 / kappa ^ 2)
  assert_values(Components(WeylCD(-a, -b, -c, -d), B), 0)
end

function tests.test_metrics_with_roots_powers_and_no_diagonal()
  local _ENV = with_chart("t r theta varphi")
  local sphere, fall = r ^ 2 * Sin(theta) ^ 2, Sqrt(2 * kappa / r)
  for _, corner in ipairs { { fall, 1 }, { 1, 0 } } do -- Painlevé's and Eddington's forms
    SetComponents(g(-a, -b), B, {
      { fall ^ 2 - 1, corner[1], 0, 0 },
      { corner[1], corner[2], 0, 0 },
      { 0, 0, r ^ 2, 0 },
      { 0, 0, 0, sphere },
    })
    assert_values(Components(KretschmannCD(), B), 48 * kappa ^ 2 / r ^ 6)
  end
  local scale = t ^ (4 / (3 * (1 + alpha)))
  SetComponents(g(-a, -b), B, Diagonal { -1, scale, scale * r ^ 2, scale * sphere })
  local G = Components(EinsteinCD(a, -b), B)
  assert_values(G[2][2], -alpha * G[1][1])
  assert_values(G[1][1], -4 / (3 * (1 + alpha) ^ 2 * t ^ 2))
end

function tests.test_a_result_does_not_depend_on_earlier_ones()
  local _ENV = with_chart("theta varphi")
  SetComponents(g(-a, -b), B, Diagonal { 1, Sin(theta) ^ 2 })
  local before = InputForm(Components(ChristoffelCD(a, -b, -c), B)[1][2][2])
  assert_values(Components(CD(a)(CD(-a)(Sin(theta / 2) ^ 2)), B), Cos(theta))
  lu.assertEquals(InputForm(Components(ChristoffelCD(a, -b, -c), B)[1][2][2]), before)
  assert_values(Components(RicciScalarCD(), B), 2)
  SetComponents(g(-a, -b), B, Diagonal { 4, 4 * Sin(theta) ^ 2 })
  assert_values(Components(RicciScalarCD(), B), 1 / 2)
end

function tests.test_a_later_truncation_is_honoured()
  local _ENV = polar_plane()
  SetComponents(phi(), B, r)
  SetComponents(dphi(LI(1)), B, 1)
  SetComponents(dphi(LI(2)), B, r)
  SetComponents(h(LI(1), -a, -b), B, 0)
  SetComponents(h(LI(2), -a, -b), B, 0)
  local box = Perturbation(CD(a)(CD(-a)(phi())), 2)
  assert_values(Components(box, B), 1 / r)
  TruncatePerturbation(dphi, 1)
  assert_values(Components(box, B), 0)
end

function tests.test_what_is_missing_is_named()
  local _ENV = with_chart("r theta")
  refusal(_ENV, "Components(RicciScalarCD(), B)", "g has no components in the chart B")
  SetComponents(g(-a, -b), B, Diagonal { 1, r ^ 2 })
  SetComponents(h(LI(1), -a, -b), B, 0)
  SetComponents(w(a), B, { 1, 0 })
  refusal(_ENV, "Components(phi() * r, B)", "phi has no components")
  refusal(_ENV, "Components(Perturbation(Detg(), 2), B)", "h(LI(2))", "TruncatePerturbation")
  refusal(_ENV, "Components(Perturbation(w(a)), B)", "w", "DefTensorPerturbation")
  refusal(_ENV, "SetComponents(T(a, -b), B, { { 1, 2 }, { 3 } })", "T[2][2] is missing")
  refusal(_ENV, "SetComponents(T(a, -b), B, { 1, 2 })", "T[1] must be a table")
  refusal(_ENV, "SetComponents(v(a), B, { 1, 2, 3 })", "more than the 2")
  refusal(_ENV, "SetComponents(v(a), B, { 1, 'r' })", "v[2] must be a scalar")
  refusal(_ENV, "SetComponents(v(a), B, { 1, w(a) })", "v[2]", "{a}")
  assert_values(Components(RicciScalarCD(), B), 0)
end

function tests.test_what_is_inconsistent_is_named()
  local _ENV = polar_plane()
  refusal(_ENV, "SetComponents(S(-a, -b), B, { { 0, 1 }, { 2, 0 } })", "S", "(theta, r)")
  refusal(_ENV, "SetComponents(MaxwellF(a, b), B, { { 0, 1 }, { 1, 0 } })", "minus")
  refusal(_ENV, "SetComponents(MaxwellF(a, b), B, Diagonal { r, 0 })", "(r, r) must be 0")
  refusal(_ENV, "SetComponents(g(-a, -b), B, { { 1, r }, { r, r ^ 2 } })", "g is singular")
  refusal(_ENV, "SetComponents(RicciCD(-a, -b), B, 0)", "RicciCD cannot be set")
  refusal(_ENV, "SetComponents(2 * v(a), B, { 1, 1 })", "one tensor")
  refusal(_ENV, "SetComponents(T(a, -a), B, 1)", "one tensor")
  refusal(_ENV, "Components(Sqrt(-Detg()), B)", "determinant of g is positive")
  refusal(_ENV, "Components(epsilong(-a, -b), B)", "determinant of g is positive")
  SetComponents(S(a, -b), B, { { 0, 1 }, { 1, 0 } })
  refusal(_ENV, "Components(S(a, -b), B)", "symmetry of S")
  assert_values(Components(Detg(), B), r ^ 2)
end

function tests.test_charts_and_manifolds_are_kept_apart()
  local _ENV = polar_plane()
  DefChart("C", M, "x y")
  DefManifold("N", 1, "u")
  DefChart("E", N, "s")
  DefTensor("U1", { u }, N)
  refusal(_ENV, "Components(CD(-a)(x), B)", "x is not a coordinate of the chart B")
  refusal(_ENV, "SetComponents(phi(), C, V(1 / (1 + r)))", "r is not a coordinate of the chart C")
  refusal(_ENV, "Components(U1(u), B)", "u is an index of N")
  refusal(_ENV, "SetComponents(U1(u), B, { 1, 2 })", "U1 has an index on N")
  assert_values(Components(CD(-a)(s * r), B), { s, 0 })
  refusal(_ENV, "DefChart('F', M, 'x')", "1 coordinates", "dimension 2")
  refusal(_ENV, "DefChart('F', M, 'x x')", "x twice")
  refusal(_ENV, "DefChart('F', M, 'x s')", "s is already defined")
  refusal(_ENV, "DefChart('F', M, 'x2 a')", "a is already defined")
  lu.assertFalse(IsDefined("x2"))
  refusal(prelude("dim"), "DefChart('B', M, 'x y')", "numeric dimension")
end

function tests.test_a_manifold_needs_no_metric()
  local _ENV = luapert.session()
  DefManifold("M", 2, "a b")
  DefTensor("v", { a }, M)
  DefTensor("w", { a }, M)
  DefChart("B", M, { "x", "y" })
  SetComponents(v(a), B, { 1, 0 })
  SetComponents(w(a), B, { -y, x })
  assert_values(Components(Bracket(v(a), w(a))(b), B), { 0, 1 })
end

--- A world in which every field and its perturbations have short random components.
local function random_world(seed)
  math.randomseed(seed)
  local _ENV = with_chart(seed % 2 == 0 and "x y" or "x y z")
  local dimension = 2 + seed % 2
  local pieces = { x, y, x * y, x ^ 2, Sin(y), Exp(x), V(y), U(x, y), kappa, 1 / x }
  local function value()
    return math.random(3) == 1 and 0 or math.random(-3, 3) * pieces[math.random(#pieces)]
  end
  local function list()
    local values = {}
    for k = 1, dimension do
      values[k] = value()
    end
    return values
  end
  local function symmetric()
    local rows = {}
    for row = 1, dimension do
      rows[row] = list()
      for column = 1, row - 1 do
        rows[row][column] = rows[column][row]
      end
    end
    return rows
  end
  local metric = Diagonal { -pieces[math.random(#pieces)] ^ 2, x ^ 2, dimension == 3 and y or nil }
  metric[1][2] = seed % 3 == 0 and x or 0
  metric[2][1] = metric[1][2]
  SetComponents(g(-a, -b), B, metric)
  for order = 0, 3 do
    if order > 0 then
      SetComponents(h(LI(order), -a, -b), B, symmetric())
    end
    SetComponents(dS(LI(order), a, b), B, symmetric())
    SetComponents(dv(LI(order), a), B, list())
    SetComponents(dA(LI(order), a), B, list())
    SetComponents(dphi(LI(order)), B, order == 0 and x + y or value())
  end
  return _ENV
end

function tests.test_expanding_a_perturbation_keeps_its_components()
  for seed = 1, 12 do
    local _ENV = random_world(seed)
    local kinetic = CD(a)(phi()) * CD(-a)(phi())
    local cases = {
      RiemannCD(-a, -b, c, d),
      EinsteinCD(a, -b),
      V(RicciScalarCD()) * Sqrt(-Detg()),
      CD(a)(CD(-b)(v(-c))),
      LieD(v(c))(S(a, -b)),
      PD(-a)(A(b)) * Exp(phi()) / phi(),
      U(phi(), kinetic) * Sin(phi()) + Log(phi()),
      ChristoffelCD(-a, -b, c),
      S(a, b) * RicciCD(-a, -b) * Sqrt(phi()),
      seed % 2 == 0 and epsilong(a, -b) or WeylCD(-a, -b, -c, -d) + SchoutenCD(-a, -b) * g(-c, -d),
    }
    for _ = 1, 4 do
      local chosen, order = math.random(#cases), math.random(3 - seed % 2)
      local x = Perturbation(cases[chosen], order)
      local expanded = ExpandPerturbation(x):ContractMetric():ToCanonical()
      local indices = FreeIndices(x)
      local place = ("seed %d, case %d, order %d"):format(seed, chosen, order)
      assert_values(Components(expanded, B, indices), Components(x, B, indices), place)
    end
  end
end

return tests
