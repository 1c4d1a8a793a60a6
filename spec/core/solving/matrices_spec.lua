-- Tables of components, and matrices.
local assert_values = require("spec.support.assert_values")
local folder = require("spec.support.folder")
local lu = require("luaunit")
local refuses = require("spec.support.refusal")
local session = require("spec.support.solving")

local tests = {}

local function schwarzschild()
  local _ENV = session()
  local lapse = 1 - 2 * mass / r
  SetComponents(g(-a, -b), Polar, Diagonal { -lapse, 1 / lapse, r ^ 2, r ^ 2 * Sin(theta) ^ 2 })
  return _ENV, Components(g(-a, -b), Polar)
end

function tests.test_tables_compare_by_their_entries()
  local _ENV, metric = schwarzschild()
  lu.assertTrue(metric == Components(g(-a, -b), Polar))
  lu.assertTrue(metric[3] == { 0, 0, r ^ 2, 0 })
  lu.assertFalse(metric == Components(g(a, b), Polar))
  lu.assertFalse(metric == metric[1])
  lu.assertFalse(Diagonal { 1, 1 } == Diagonal { 1, 1, 0 })
end

function tests.test_tables_add_scale_and_print()
  local _ENV = session()
  local first = Diagonal { r, 1 }
  lu.assertTrue(
    t * first - first / r + { { 1, 2 }, { 3, 4 } } == { { t * r, 2 }, { 3, t + 4 - 1 / r } }
  )
  lu.assertTrue(-first * 2 == Diagonal { -2 * r, -2 })
  lu.assertTrue(D({ r ^ 2, r }, r):Integrate(r) == { r ^ 2, r })
  lu.assertEquals(tostring(first), "{{r, 0},\n {0, 1}}")
  lu.assertEquals("row " .. first[1], "row {r, 0}")
  refuses(_ENV, "Diagonal { 1, 1 } + 1", "scalar")
  refuses(_ENV, "Diagonal { 1, 1 } - Diagonal { 1 }", "shape")
  refuses(_ENV, "Diagonal { 1, 1 } * Diagonal { 1, 1 }", "Dot")
end

function tests.test_tables_are_still_plain_lists()
  local _ENV, metric = schwarzschild()
  local keys = 0
  for _ in pairs(metric) do
    keys = keys + 1
  end
  lu.assertEquals({ keys, #metric, type(metric), metric[5], metric.name }, { 4, 4, "table" })
  metric[1][1] = -1
  SetComponents(g(-a, -b), Polar, metric)
  assert_values(Components(g(a, b), Polar)[1][1], -1)
  lu.assertNil(getmetatable(InputForm(metric)))
end

function tests.test_tables_are_saved_as_lists()
  local _ENV, metric = schwarzschild()
  local scratch <close> = folder.temporary()
  Save(scratch:file("metric.lpt"), { metric = metric })
  lu.assertTrue(Load(scratch:file("metric.lpt")).metric == metric)
end

function tests.test_matrices_agree_with_the_geometry()
  local _ENV, metric = schwarzschild()
  assert_values(Det(metric), -r ^ 4 * Sin(theta) ^ 2)
  lu.assertTrue(Inverse(metric) == Components(g(a, b), Polar))
  assert_values(Tr(Dot(Inverse(metric), metric)), 4)
  local christoffel = Components(ChristoffelCD(a, -b, -c), Polar)
  assert_values(Dot({ 0, 0, 1, 0 }, christoffel, { 0, 0, 1, 0 }), { 0, 1 / r, 0, 0 })
end

function tests.test_vandermondes_determinant()
  local _ENV = session()
  local points, rows, product = { r, t, x, Sin(theta), 0 }, {}, 1
  for row, point in ipairs(points) do
    rows[row] = { 1, point, point ^ 2, point ^ 3, point ^ 4 }
    for earlier = 1, row - 1 do
      product = product * (point - points[earlier])
    end
  end
  assert_values(Det(rows), product)
end

function tests.test_the_laws_of_matrices()
  local _ENV = session()
  local pool = { 0, 0, 1, -2, r, Sin(theta), Cos(theta), 1 / r, Sqrt(r), phi() }
  local function random_matrix()
    local matrix = Diagonal { x, x, x }
    for place = 0, 8 do
      local row = matrix[place // 3 + 1]
      row[place % 3 + 1] = row[place % 3 + 1] + pool[math.random(#pool)]
    end
    return { matrix[2], matrix[3], matrix[1] }
  end
  for seed = 1, 6 do
    math.randomseed(seed)
    local first, second = random_matrix(), random_matrix()
    assert_values(Det(Dot(first, second)), Det(first) * Det(Transpose(second)))
    assert_values(Dot(first, Inverse(first)), Diagonal { 1, 1, 1 })
  end
end

function tests.test_what_is_no_matrix_is_refused()
  local _ENV = session()
  refuses(_ENV, "Inverse { { Sin(r) ^ 2, 1 }, { 1 - Cos(r) ^ 2, 1 } }", "singular")
  refuses(_ENV, "Det { { 1, 2 }, { 3 } }", "square matrix", "row 2")
  refuses(_ENV, "Det { { v(a) } }", "must be a scalar")
  refuses(_ENV, "Tr { { 1, 2 } }", "square matrix")
  refuses(_ENV, "Transpose { 1, 2 }", "rows")
  refuses(_ENV, "Dot({ 1, 2 }, { 1 })", "2 entries with one of 1")
  refuses(_ENV, "Dot(r, { 1 })", "table of components")
end

return tests
