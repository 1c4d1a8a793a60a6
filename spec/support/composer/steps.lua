-- The steps that a chain is made of. Each is Lua for a new expression `y` from the current one,
-- `x`. A $word is a random choice (see choices.lua), and is the same wherever a step repeats it.
--
--   keeps    `y` has the value of `x`.
--   equals   `y` has the value of this expression, which gets there by another road.
--   holds    This condition is true.
--
-- A step that does not keep the value must also give the same from `twin`, an earlier form of `x`,
-- unless it is `of_form`. That checks the rules that act before Verify sees an expression.
--
-- Other fields say when a step may be taken:
--
--   where        `x` holds this pattern, or has this many free indices.
--   unless       `x` holds none of these patterns.
--   background   `x` holds no perturbation.
--   grows, small `x` is simple, or very short.
--   untruncated  No perturbation has been truncated, which a gauge change or a new session loses.
--   world        The session is this one of worlds.lua.
--
-- With `aside`, the chain goes on from `x`. `refusals` are the errors that it may rightly raise.
local steps = {}

local function add(weight, step)
  step.name = step.name or step[1]:match("%a+")
  for _ = 1, weight do
    steps[#steps + 1] = step
  end
end

local function keeps(weight, code, step)
  step = step or {}
  step[1], step.keeps = code, true
  add(weight, step)
end

-- Forms and rewriting.

keeps(5, "ToCanonical(x)", {
  holds = "x == y and InputForm(ToCanonical(Parse(InputForm(x)))) == InputForm(y)",
})
keeps(3, "ContractMetric(x)", { holds = "x == y" })
keeps(3, "SeparateMetric(x)")
keeps(6, "ExpandPerturbation(x)", { where = "Perturbation" })
keeps(1, "CollectTensors(x)", { holds = "Parse(InputForm(y)) == x" })
keeps(1, "Collect(x, $variable)", {
  holds = "Parse(InputForm(y)) == x",
  refusals = { "Series" },
})
keeps(2, "Parse(InputForm(x))", { holds = "y == x" })
keeps(1, "Travelled(x)", { name = "Save and Load", holds = "y == x and #y == #x" })

for command, where in
  ([[RicciToEinstein RicciCD  EinsteinToRicci Einstein  WeylToRiemann Weyl  RiemannToWeyl RiemannCD
  SchoutenToRicci Schouten  TFRicciToRicci TFRicci  KretschmannToRiemann Kretschmann
  TorsionToChristoffel Torsion  RiemannToChristoffel Ri[ce]  ChristoffelToMetric Christoffel[CD]
  ]]):gmatch("(%S+) (%S+)")
do
  keeps(2, command .. "(x)", { where = where })
end
keeps(4, "LieDToCovD(x, $derivative)", { where = "LieD" })
keeps(5, "ChangeCovD(x, $derivative, $derivative2)", { where = "D%[%-?%a%]%[" })
keeps(1, "ChangeCovD(x)", { where = "D%[%-?%a%]%[" })
keeps(3, "ChangeCurvature(x, $connection, $derivative)", { where = "Ri[ce]" })

-- Identities.

local TWO_DERIVATIVES = "D%[%-?%a%]%[%u+%[%-?%a%]%["
keeps(6, "SortCovDs(x)", { where = TWO_DERIVATIVES })
keeps(6, "CommuteCovDs(x, $inner)", { where = TWO_DERIVATIVES })
keeps(5, "FullSimplification(x)", {
  holds = "InputForm(FullSimplification(y)) == InputForm(y)",
  small = true,
})
keeps(2, "FullSimplification(x, { DimensionIdentities = false })")
add(1, {
  "$like",
  name = "==",
  holds = "x ~= y or Verify(x, y)",
  aside = true,
  of_form = true,
})
add(1, {
  "FullSimplification(x - twin)",
  equals = "0",
  aside = true,
  of_form = true,
  small = true,
})
add(1, {
  "$like",
  name = "IndependentTerms",
  holds = "#IndependentTerms { x, y, kappa * ContractMetric(x) - y } <= 2"
    .. " and (#IndependentTerms { x } == 1 or Verify(x, 0))",
  aside = true,
  of_form = true,
  small = true,
})

add(1, {
  "MakeAnsatz { x, $like }",
  name = "SolveConstants",
  holds = "Verify(ReplaceAll(y, SolveConstants(y - kappa * ContractMetric(x))), kappa * x)",
  aside = true,
  of_form = true,
  small = true,
})
keeps(3, 'InAnyDimension("$general", x)', {
  name = "A symbolic dimension",
  unless = { "epsilon" },
  world = "prelude",
  untruncated = true,
  small = true,
  refusals = { "division by zero" },
})

-- Rules.

local NO_LEFT_SIDE = { "the left side of the rule is zero", "must hold a field" }

keeps(5, "ReplaceAll(x, MakeRule { $piece, $rewriting($piece) })", {
  name = "A rule that is an identity",
  refusals = NO_LEFT_SIDE,
})
keeps(1, "ReplaceRepeated(x, MakeRule { RicciCD(-a, -b), RicciToEinstein(RicciCD(-a, -b)) })", {
  where = "RicciCD",
})
for _, field in ipairs {
  { "w", "a" },
  { "T", "a, -b" },
  { "MaxwellF", "a, b", "Antisymmetrize" },
  { "rho", "", "rho() * " },
} do
  local name, indices = field[1], field[2]
  local value = ("%s($<%s>)"):format(field[3] or "", indices)
  add(3, {
    ("ReplaceAll(x, MakeRule { %s(%s), %s })"):format(name, indices, value),
    name = "A rule on a field",
    equals = ('Substituted(x, "%s", { %s }, %s)'):format(name, indices, value),
    where = "%f[%w]" .. name .. "%[",
    refusals = { "division by zero" },
    grows = true,
  })
end
add(2, {
  "ReplaceAll(x, MakeRule { $constant, $coefficient })",
  name = "A rule on a constant",
  equals = "Rebuilt(x, { $constant = $coefficient })",
  where = "[pm][pb][ad]",
  refusals = { "different weights", "division by zero" },
})

keeps(3, "Abbreviating($piece, function(rule) return $replace(x, rule) end)", {
  name = "A rule on a piece",
  refusals = NO_LEFT_SIDE,
})

-- Assumptions. A result must agree with `x` on fields that obey them.

keeps(6, "Abbreviating($piece, function(rule) return Assuming(rule, $simplifier, $form(x)) end)", {
  name = "An assumption on a piece",
  -- The new tensor has no symmetry, and what follows for it from Riemann's may loop.
  refusals = { "still match after", table.unpack(NO_LEFT_SIDE) },
})
for _, case in ipairs {
  { "CD(-a)(w(a)), 0", "w", "a", "CD(-b)(MaxwellF(a, b))" },
  { "w(a) * A(-a), kappa", "w", "a", "kappa * v(a) / (v(b) * A(-b))" },
  { "w(a) * w(-a), kappa ^ 2", "w", "a", "kappa * v(a) / Sqrt(v(b) * v(-b))" },
  { "T(a, -a), 0", "T", "a, -b", "v(a) * A(-b) - delta(a, -b) * v(c) * A(-c) / delta(d, -d)" },
} do
  local model = ('Substituted(%%s, "%s", { %s }, %s)'):format(table.unpack(case, 2))
  add(2, {
    ("Assuming(MakeRule { %s }, $simplifier, x)"):format(case[1]),
    name = "An assumption on a field",
    holds = ("Verify(%s, %s)"):format(model:format("y"), model:format("x")),
    where = "%f[%w]" .. case[2] .. "%[",
    of_form = true,
    aside = true,
    grows = true,
    refusals = { "division by zero" },
  })
end

-- Arithmetic.

add(3, { "x + $coefficient * $like", name = "+", holds = "Verify((y - x) / $coefficient, $like)" })
add(4, { "x * $factor", name = "*", equals = "$factor * x", grows = true })
add(1, { "x * $density", name = "*", holds = "Verify(y / $density, x)" })
add(3, { "x * g($pair)", name = "A trace", where = 2 })
add(1, { "x * epsilong($dual)", name = "A dual", grows = true })
add(2, {
  "$argument ^ ($exponent)",
  name = "^",
  holds = "Verify(y * $argument, $argument ^ ($exponent + 1))"
    .. " and Verify($argument * PD(-a)(y), y * (($exponent) * PD(-a)($argument)"
    .. " + $argument * Log($argument) * PD(-a)($exponent)))",
  grows = true,
})
add(2, {
  "$function($argument)",
  name = "A function",
  holds = "Verify(PD(-a)(y), Derivative(1)($function)($argument) * PD(-a)($argument))",
  grows = true,
})
add(2, { "Symmetrize(x, { $some })", equals = "Averaged(x, { $some }, 1)", where = 2 })
add(2, { "Antisymmetrize(x, { $some })", equals = "Averaged(x, { $some }, -1)", where = 2 })

-- Derivatives.

add(8, {
  "$derivative($index)(x)",
  name = "A derivative",
  holds = "Verify($derivative($index)(x * $scalar),"
    .. " y * $scalar + x * $derivative($index)($scalar))",
  grows = true,
})
add(4, {
  "$connection($index)($connection($index2)(x))",
  name = "A derivative",
  grows = true,
  small = true,
})
add(3, {
  "$connection($index)($connection($index2)($density * x))",
  name = "A commutator",
  equals = "CommuteCovDs(y, $connection, { $index, $index2 })",
  grows = true,
  small = true,
})
add(3, { "$derivative($opposite)(x)", name = "A divergence", where = 1, grows = true })
add(3, {
  "LieD($<a>)(x)",
  equals = "LieDToCovD(LieD($<a>)(twin), $derivative)",
  grows = true,
})

-- Perturbations.

add(6, { "Perturbation(x)", equals = "ExpandPerturbation(Perturbation(x))", grows = true })
add(2, {
  "Perturbation(x, 2)",
  equals = "Perturbation(ExpandPerturbation(Perturbation(x)))",
  grows = true,
  small = true,
})
add(2, {
  "ExpandPerturbation(Perturbation(x, $high))",
  equals = "Perturbation(x, $high)",
  grows = true,
  small = true,
})
add(1, {
  "Perturbed(x, 2)",
  equals = "x + eps * Perturbation(x) + eps ^ 2 * Perturbation(Perturbation(x)) / 2",
  grows = true,
  small = true,
})
add(1, {
  "(TruncatePerturbation($perturbation, 1) or x)",
  name = "TruncatePerturbation",
  equals = "Rebuilt(x, {})",
  holds = "InputForm(x) == InputForm(x + 0)",
})
add(3, { "GaugeChange(x, xi)", where = "[nI]%[", untruncated = true, grows = true })
add(2, {
  "GaugeChange(Perturbation(x), xi)",
  equals = "Perturbation(x) + LieD(xi(LI(1), a))(x)",
  background = true,
  unless = { "PD%[", "Christoffel" },
  grows = true,
})
add(1, {
  "GaugeChange(ExpandPerturbation(Perturbation(x, 2)), xi)",
  equals = "Perturbation(x, 2) + LieD(xi(LI(2), a))(x)"
    .. " + LieD(xi(LI(1), a))(2 * Perturbation(x) + LieD(xi(LI(1), a))(x))",
  background = true,
  unless = { "PD%[", "Christoffel" },
  untruncated = true,
  grows = true,
  small = true,
})

-- Coefficients.

add(2, {
  "Coefficient(x, $variable)",
  holds = "Verify(x, Reassembled(x, $variable))",
  of_form = true,
  aside = true,
  refusals = { "Series" },
})
add(3, {
  'Series(Substituted(x, "psi", {}, psi() + Lambda * $scalar), Lambda, $order)',
  equals = 'Taylor(Substituted(x, "psi", {}, psi() + Lambda * $scalar), "Lambda", $order)',
  where = "%f[%w]psi",
  of_form = true,
  grows = true,
})
add(2, {
  "Series(x, $constant, $order)",
  equals = 'Taylor(x, "$constant", $order)',
  holds = "Verify(y, $constant ^ 2 * Series(x / $constant ^ 2, $constant, $order - 2))",
  where = "[pm][pb][ad]",
  refusals = {
    "division by zero",
    "has no series",
    "use LieDToCovD",
    "is singular",
    "exponent of a density",
    "different weights",
  },
})

-- Variation. An L is `x` contracted to a scalar.

local DIVERGENCE = "CD(-a)($<a>)"
for _, field in ipairs {
  { "phi()", "dphi(LI(1))" },
  { "v(a)", "dv(LI(1), a)" },
  { "A(-a)", "dA(LI(1), -a)" },
  { "S(-a, -b)", "dS(LI(1), -a, -b)" },
  { "g(-a, -b)", "h(LI(1), -a, -b)" },
  { "J(a)", "dJ(LI(1), a)", "symmetries", "J" },
  { "H(-a, -b, -c)", "dH(LI(1), -a, -b, -c)", "symmetries", "H" },
  { "ChristoffelND(a, -b, -c)", "dGammaND(LI(1), a, -b, -c)", "symmetries", "ND" },
  { "ChristoffelTD(a, -b, -c)", "dGammaTD(LI(1), a, -b, -c)", "symmetries", "TD" },
} do
  add(field[4] and 12 or 1, {
    ("VarL(%s)($L)"):format(field[1]),
    equals = ("VarD(%s, CD)(Perturbation(Sqrt(-Detg()) * $L)) / Sqrt(-Detg())"):format(field[2]),
    where = field[4],
    background = true,
    world = field[3],
    grows = true,
    small = true,
  })
end
add(3, {
  "VarL($field)($L)",
  equals = ("VarL($field)($L + %s)"):format(DIVERGENCE),
  grows = true,
  small = true,
})
add(2, {
  "VarD($matter, $connection)($L)",
  equals = "VarD($matter, $connection)($L + $connection(-a)($<a>))",
  grows = true,
  small = true,
})
add(2, {
  "VarD($field, $connection)(rho() * $L)",
  equals = "VarD($field, CD)(rho() * $L + PD(-a)(rho() * $<a>))",
  grows = true,
  small = true,
})
add(3, {
  "IntegrateByParts($L)",
  holds = "Verify(VarL($field)(y), VarL($field)($L))",
  unless = { "[DT]N%[" },
  of_form = true,
  small = true,
})
add(1, {
  "IntegrateByParts(Sqrt(-Detg()) * $L)",
  holds = "Verify(VarD($field, CD)(y), Sqrt(-Detg()) * VarL($field)($L))",
  unless = { "[DT]N%[" },
  of_form = true,
  small = true,
})
add(1, {
  "CD(-a)(Scalar($L) * $<a>)",
  name = "IsTotalDerivative",
  holds = "IsTotalDerivative(y) and not IsTotalDerivative(y + psi() ^ 7)",
  aside = true,
  grows = true,
  small = true,
})

-- Components.

local function in_a_chart(weight, step)
  step.world, step.untruncated, step.small = "prelude", true, true
  step.of_form, step.aside = true, true
  step.refusals = { "division by zero", "of zero" }
  add(weight, step)
end

in_a_chart(8, {
  "$rewriting(twin)",
  name = "Components",
  holds = "SameComponents(x, y, $seed)",
})
in_a_chart(3, { "x", name = "D", holds = "SlopesAgree(x, $seed)" })
for _, case in ipairs {
  { "FlatRules(CD)", "flat" },
  { "VacuumRules(CD)", "vacuum" },
  { "SymmetricSpaceRules(CD, 1/4)", "symmetric" },
} do
  in_a_chart(4, {
    ("Assuming(%s, $simplifier, $form(x))"):format(case[1]),
    name = "A background",
    holds = ('SameComponents(x, y, $seed, "%s")'):format(case[2]),
    where = "CD",
  })
end

return steps
