local lu = require("luaunit")
local luapert = require("luapert")
local script = require("luapert.xact.script")

local tests = {}

-- One line, so that a test's own text begins on line 2.
local OPENING = "DefManifold[M, 4, IndexRange[a, f]]; DefMetric[-1, g[-a, -b], CD]; "
  .. "DefMetricPerturbation[g, h, eps]; DefTensor[{v[a], w[a], phi[], T[a, b]}, M];\n"

local function run(text)
  local session, lines = luapert.session(), {}
  script.run(session, text, "test.wl", function(line)
    table.insert(lines, line)
  end)
  return lines, session
end

local function assert_prints(text, expected)
  lu.assertEquals(run(OPENING .. text), expected)
end

local function assert_refuses(messages)
  for text, message in pairs(messages) do
    local ok, fault = pcall(run, OPENING .. text)
    lu.assertFalse(ok, text)
    lu.assertStrMatches(fault, "test%.wl:2: %C*")
    lu.assertStrContains(fault, message)
  end
end

function tests.test_a_notebook_runs_as_it_was_typed()
  local lines, session = run([==[
(* Linearised gravity (* to second order *). *)
ClearAll["Global`*"]
<< xAct`xPert`; Needs["xAct`xTras`"]
$DefInfoQ = False; $PrePrint = ScreenDollarIndices;
SetOptions[ContractMetric, AllowUpperDerivatives -> True];
DefConstantSymbol[{dim, \[Kappa]}]
DefManifold[M4, dim, {\[Mu], \[Nu], ρ}]
DefMetric[{3, 1, 0}, metric[-μ, -ν], CD, {";", "\[Del]"},
  PrintAs -> "g", WeightedWithBasis -> AIndex]
DefMetricPerturbation[metric, H, \[Epsilon]];
PrintAs[H] ^= "\[Delta]g";
Unprotect[IndexForm]; IndexForm[LI[x_]] := ColorString[ToString[x], RGBColor[0, 0, 1]];
org[expr_] := NoScalar@ToCanonical[ContractMetric[expr], UseMetricOnVBundle -> All]
Perturbation[RicciScalarCD[], 2] // ExpandPerturbation // org;
Length[%]
Perturbation[metric[μ, ν]] //
  ExpandPerturbation // Simplification
$PerturbationParameter
]==])
  lu.assertEquals(lines, { "13", "-H[LI[1],μ,ν]", "ϵ" })
  lu.assertStrContains(tostring(session.Parse("H[LI[1], μ, ν]")), "δg")
end

function tests.test_results_are_printed_unless_hidden_and_can_be_recalled()
  assert_prints(
    'x = 2 v[a]\n3;\n%\n%%%\n%3 + 1\n1; 2\nPrint["x is ", x, {1/2, "s"}]\n1 +\n2\n-3',
    { "2*v[a]", "3", "2*v[a]", "4", "2", 'x is 2*v[a]{1/2, "s"}', "3", "-3" }
  )
  assert_prints("1\nQuit[]; Print[2]\n3", { "1" })
end

function tests.test_variables_lists_and_functions()
  assert_prints(
    [==[
s = v[a] v[-a]; s w[a] == v[b] v[-b] w[a]
{x, y} = {2, 3}; x += y; x *= 2; x -= 1; x /= 3; x //= (#^2 &)
pair[i_, j_] := v[i] w[j]
pair[-a, b] === v[-a] w[b]
(#1 - #2 &)[5, 3!]
ContractMetric[{g[-a, -b] v[b], g[a, -a]}]
Total[2 # & /@ Join[{1}, {2, 3}]] {4, 5}[[-1]]
]==],
    { "True", "9", "True", "-1", "{v[-a], 4}", "60" }
  )
end

function tests.test_a_repeated_factor_follows_its_variables()
  assert_prints(
    "u[a_] := v[a]; i = a; x = {v[i], v[i], v[a], v[a]}; i = b; Join[x, {v[i], u[c], u[d]}]",
    { "{v[a], v[a], v[a], v[a], v[b], v[c], v[d]}" }
  )
  assert_prints("Print[1]; Print[1]; Print[1]", { "1", "1", "1" })
end

function tests.test_series_and_collect_take_mathematicas_arguments()
  assert_prints(
    [==[
Normal@Series[1/(1 - eps phi[]), {eps, 0, 2}] == 1 + eps phi[] + eps^2 phi[]^2
x = Collect[eps (phi[] + v[a] w[-a] - v[-a] w[a] + 1), eps, ToCanonical]
]==],
    { "True", "eps*(1 + phi[])" }
  )
  assert_refuses {
    ["Collect[eps phi[], eps, #^2 &]"] = "only if it keeps the value",
    ["Series[eps, {eps, 1, 2}]"] = "only about zero",
  }
end

function tests.test_an_equation_is_false_only_if_it_cannot_hold()
  assert_prints(
    "g[a, b] v[-b] == v[a]\nv[a] - v[a] == 0\n1/2 == 1\nphi[] == 1\nPerturbation[%]",
    { "True", "True", "False", "phi[] == 1", "Perturbation[phi[]] == 0" }
  )
end

function tests.test_the_rewriting_commands_act_on_each_item_of_a_list()
  local names = "SchoutenToRicci TFRicciToRicci KretschmannToRiemann TorsionToChristoffel"
  for name in names:gmatch("%a+") do
    assert_prints(name .. "[{phi[], v[a]}]", { "{phi[], v[a]}" })
  end
  assert_prints("KretschmannToRiemann[{KretschmannCD[]}][[1]] === KretschmannCD[]", { "False" })
end

function tests.test_symbols_may_be_complex()
  assert_prints(
    [==[
DefTensor[z[], M, Dagger -> Complex]; DefConstantSymbol[q, Dagger -> Complex]
Dagger[I q z[] phi[]] == -I qDagger zDagger[] phi[]
]==],
    { "True" }
  )
end

function tests.test_definitions_take_xacts_arguments()
  assert_prints(
    [==[
DefTensor[F[LI[n], -a, -b, c], {M}, Antisymmetric[{2, 3}], Dagger -> Real]
F[LI[1], -a, -b, c] + F[LI[1], -b, -a, c] == 0
DefTensor[X[a, b, c], M, StrongGenSet[{1}, GenSet[-Cycles[{1, 3}]]]]
X[a, b, c] == -X[c, b, a]
DefTensorPerturbation[dX[LI[order], a, b, c], X[a, b, c], M, Antisymmetric[{a, c}]]
Perturbation[X[a, b, c], 2]
DefTensor[rho[], M, WeightOfTensor -> -2 AIndex]
WeightOf[rho[]]
DefCovD[ND[-a], {"|", "D"}, Torsion -> True]
TorsionND[a, -b, -c] == -TorsionND[a, -c, -b]
DefScalarFunction[{U, V}]
CD[-a][V[phi[]]] == V'[phi[]] CD[-a]@phi[]
]==],
    { "True", "True", "dX[LI[2],a,b,c]", "-2", "True", "True" }
  )
end

function tests.test_every_spelling_of_a_truncation()
  for _, definition in ipairs {
    "h[LI[n_], a_, b_] := 0 /; n > 2",
    "h[LI[n_], ___] /; n >= 3 := 0",
    "h[LI[n_ /; 2 < n], __] = 0;",
    "h[LI[order_Integer], -a_, -b_] := 0 /; 3 <= order",
    "h /: h[LI[_?(# > 2 &)], _, inds__] := 0",
  } do
    assert_prints(definition .. "\nh[LI[2], a, b] + h[LI[3], a, b]", { "h[LI[2],a,b]" })
  end
end

function tests.test_what_only_resembles_a_truncation_is_refused()
  local messages = {}
  for _, text in ipairs {
    "h[LI[2], a_, b_] := 0",
    "h[LI[n_], a_, b_] := 0",
    "h[LI[n_], a_, -a_] := 0 /; n > 1",
    "h[LI[n_], a_] := 0 /; n > 1",
    "h[LI[n_], a, b] := 0 /; n > 1",
    "h[LI[n_], __] := 1 /; n > 1",
    "h[LI[n_], __] := 0 /; n < 3",
    "h[LI[n_], __] := 0 /; m > 1",
    "h[LI[n_], __] := 0 /; n > 1 && n < 4",
    "RicciCD[a_, b_] := 0",
    "phi[] = 1",
  } do
    messages[text] = "the only definition"
  end
  assert_refuses(messages)
end

function tests.test_nothing_that_changes_the_mathematics_is_ignored()
  assert_refuses {
    ["$RiemannSign = -1"] = "$RiemannSign can only be 1",
    ["$ExtrinsicKSign = 1"] = "the setting $ExtrinsicKSign",
    ["DefTensor[z[], M, Dagger -> Hermitian]"] = "the option Dagger of DefTensor",
    ["DefCovD[ND[-a], FromMetric -> g]"] = "the option FromMetric of DefCovD",
    ["DefCovD[ND[-a], Curvature -> False]"] = "the option Curvature of DefCovD",
    ["SetOptions[DefCovD, Torsion -> True]"] = "the option Torsion of DefCovD",
    ["ExpandPerturbation[v[a], SeparateMetric -> False]"] = "the option SeparateMetric",
    ["DefTensorPerturbation[dv[LI[n], -a], v[-a], M]"] = "in the natural positions",
    ["DefTensorPerturbation[dv[a], v[a], M]"] = "an order LI[n]",
    ["DefTensorPerturbation[dv[LI[n], a], v[a], M, WeightOfTensor -> AIndex]"] = "the weight of v",
    ["DefTensorPerturbation[dT[LI[n], a, b], T[a, b], M, Symmetric[{a, b}]]"] = "the symmetry",
    ["DefManifold[L, 1, {t}]; DefTensorPerturbation[u[LI[n]], phi[], L]"] = "the manifolds",
    ["Simplify[Sqrt[eps^2], eps > 0]"] = "> (Greater)",
  }
end

function tests.test_what_cannot_run_is_an_error_with_its_line()
  assert_refuses {
    ["Do[Print[i], {i, 3}]"] = "Do is not defined, nor a supported command",
    ["Sum[i, {i, 3}]"] = "Sum is not supported",
    ["<< Other`"] = "cannot load Other`",
    ["Plus @@ {1, 2}"] = "@@ (Apply) is not supported",
    ["x := 1"] = "this definition (:=)",
    ["Perturbation[x_] := 0"] = "of Perturbation is not supported",
    ["p[0] := 1"] = "each argument in the definition of p",
    ["p[x_] := p[x]; p[1]"] = "p calls itself without end",
    ["a = 1"] = "cannot assign to the symbol a",
    ["x = v[a$1];"] = "a$1 is not an index",
    ["(v[a] + w[a])[[1]]"] = "Part is supported only on a list",
    ["%%"] = "%% refers to no earlier result",
    ["DefTensor[T[a]]"] = "write DefTensor[T[a, -b], M]",
    ["DefTensor[v[-a], M]"] = "already",
    ["print[1]"] = "print is not defined",
    ["v[a] + v[b]"] = "cannot add",
    ["v[a\n\n"] = "this `[` is never closed",
  }
  lu.assertErrorMsgContains("test.wl:4: y is not defined", run, '(*\n*) x = {"\n",\n y}')
end

function tests.test_a_script_shares_the_sessions_names()
  local session = luapert.session()
  session.Twice = function(x)
    return 2 * x
  end
  script.run(session, "DefConstantSymbol[k]; y = Twice[k];", "test.wl", error)
  lu.assertTrue(session.y == 2 * session.k)
end

function tests.test_rules_replace_as_they_are_written()
  for _, text in ipairs {
    "r = MakeRule[{v[a] v[-a], -1}, MetricOn -> All, ContractMetrics -> True];"
      .. "(w[b] v[-c] v[c] /. r) == -w[b]",
    "(v[-a] /. MakeRule[{v[a], w[a]}, MetricOn -> None]) == v[-a]",
    "(CD[-a][v[a]] /. v[x_] :> Module[{c}, T[x, c] w[-c]]) == CD[-a][T[a, b] w[-b]]",
    "(CD[-c][v[c]] /. CD[-a_][v[b_]] -> T[-a, b]) == T[-a, a]",
    "(g[-a, -b] /. g[x_, y_] -> T[x, y]) == T[-a, -b]",
    "(Perturbed[g[-a, -b], 2] /. {h[LI[2], __] -> 0, eps -> 1}) == g[-a, -b] + h[LI[1], -a, -b]",
    "(h[LI[3], a, -b] /. h[LI[n_], i__] :> phi[] h[LI[n], i]) == phi[] h[LI[3], a, -b]",
    "(v[a] //. Flatten[{{v[a_] -> eps w[a]}, eps -> 2}]) == 2 w[a]",
    "(v[a] == w[a]) /. v[a] -> w[a]",
    "(phi[] /. delta[-LI[1], LI[1]] -> 1) == phi[]",
    "ReplaceAll[RicciCD[a, b], VacuumRules[CD]] == 0",
  } do
    lu.assertEquals(run(OPENING .. text), { "True" }, text)
  end
  assert_prints("MakeRule[{2 v[a], w[a]}]", { "{v[a] -> w[a]/2}" })
  assert_refuses {
    ["v[a] /. x_ -> 0"] = "only for indices, labels",
    ["v[a] /. v[a_] -> w[-a]"] = "different free indices",
    ["h[LI[1], a, b] /. h[LI[n_], __] :> 0 /; n < 3"] = "not supported",
    ["MakeAnsatz[{v[a]}, Other -> 1]"] = "Other",
    ["AllContractions[IndexFree[v + w]]"] = "IndexFree",
    ["phi[] //. phi[] -> phi[] + 1"] = "loop",
    ["v[a] /. v[a_] :> 0 /; True"] = "not supported",
    ["MakeRule[{v[a], w[a]}, UseSymmetries -> False]"] = "UseSymmetries",
  }
end

return tests
