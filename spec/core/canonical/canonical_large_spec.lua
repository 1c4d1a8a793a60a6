-- ToCanonical on terms far beyond brute force: scrambling changes nothing but the sign that the
-- moves give, and graphs that are known to differ get different forms.
local lu = require("luaunit")
local model = require("spec.support.model")
local referee = require("spec.support.referee")

local factor, range, tensor, total = model.factor, model.range, model.tensor, model.total

local function fresh_session()
  math.randomseed(1)
  return model.session(400)
end

---Checks that scrambling leaves the form alone, and returns it.
local function stable_form(session, shape, wiring)
  local x = model.write(session, shape, wiring)
  local canonical = session.ToCanonical(x)
  local form = session.InputForm(canonical)
  lu.assertEquals(#session.ToCanonical(x - canonical), 0, form)
  for _ = 1, 3 do
    local scrambled, sign = referee.scramble(shape, wiring)
    local y = sign * model.write(session, shape, scrambled)
    lu.assertEquals(session.InputForm(session.ToCanonical(y)), form)
  end
  return form
end

local function copies(count, item, list)
  list = list or {}
  for _ = 1, count do
    list[#list + 1] = item
  end
  return list
end

local function check_random_contractions(session, factors, free)
  local shape = referee.shape(factors, free)
  return stable_form(session, shape, model.random_wiring(shape))
end

---A graph as a scalar: each vertex is a totally symmetric or antisymmetric tensor.
local function graph_form(session, links, sign)
  local degrees, factors = {}, {}
  for _, link in ipairs(links) do
    for _, vertex in ipairs(link) do
      degrees[vertex] = (degrees[vertex] or 0) + 1
    end
  end
  for vertex, degree in ipairs(degrees) do
    factors[vertex] = factor(total(degree, sign))
  end
  return stable_form(session, model.graph(factors, links))
end

---The graph on 0 .. count - 1 with these edges.
local function links_where(count, adjacent)
  local links = {}
  for x = 0, count - 1 do
    for y = x + 1, count - 1 do
      links[#links + 1] = adjacent(x, y) and { x + 1, y + 1 } or nil
    end
  end
  return links
end

---A ring in which `width` dummies join each factor to the next.
local function ring(member, length, width)
  local links = {}
  for i = 1, length do
    copies(width, { i, i % length + 1 }, links)
  end
  return model.graph(copies(length, factor(member)), links)
end

---The graph of Cai, Fürer and Immerman over a cubic graph. A vertex becomes four, one for each
---even subset of its edges, and each end of an edge becomes two. Only the parity of the number of
---twisted edges matters, and no refinement of colours can tell it.
local function cai_furer_immerman(base, twisted)
  local links, ends_seen = {}, {}
  local function terminal(vertex, edge, bit)
    return 10 * (vertex - 1) + 5 + 2 * edge + bit
  end
  for number, link in ipairs(base) do
    local x, y = link[1], link[2]
    local at_x, at_y = ends_seen[x] or 0, ends_seen[y] or 0
    ends_seen[x], ends_seen[y] = at_x + 1, at_y + 1
    for bit = 0, 1 do
      links[#links + 1] =
        { terminal(x, at_x, bit), terminal(y, at_y, bit ~ (twisted[number] or 0)) }
    end
  end
  for vertex in ipairs(ends_seen) do
    for middle, subset in ipairs { 0, 3, 5, 6 } do
      for edge = 0, 2 do
        links[#links + 1] =
          { 10 * (vertex - 1) + middle, terminal(vertex, edge, subset >> edge & 1) }
      end
    end
  end
  return links
end

---Copies of a scalar term, in which each dummy leads to a copy that is shifted by its own random
---amount. Shifting all the copies is a symmetry, and no copy looks different from nearby.
local function covering(factors, wiring, sheets)
  local all, covered, shifts, dummies = {}, {}, {}, #wiring // 2
  for label = 1, dummies do
    shifts[label] = math.random(0, 1) * math.random(sheets)
  end
  for sheet = 0, sheets - 1 do
    table.move(factors, 1, #factors, #all + 1, all)
    for _, label in ipairs(wiring) do
      covered[#covered + 1] = label > 0 and label + dummies * sheet
        or label - dummies * ((sheet + shifts[-label]) % sheets)
    end
  end
  return referee.shape(all, 0), covered
end

---The number of different nonzero scalars among all contractions of the factors.
local function count_scalars(session, factors)
  local shape, wiring, forms, count = referee.shape(factors, 0), {}, { ["0"] = true }, 0
  local function pair_from(slot, label)
    if slot > #shape.slots then
      local x = session.ToCanonical(model.write(session, shape, wiring))
      count = count + (forms[session.InputForm(x)] and 0 or 1)
      forms[session.InputForm(x)], forms[session.InputForm(-x)] = true, true
    elseif wiring[slot] then
      pair_from(slot + 1, label)
    else
      for mate = slot + 1, #shape.slots do
        if not wiring[mate] then
          wiring[slot], wiring[mate] = label, -label
          pair_from(slot + 1, label + 1)
          wiring[slot], wiring[mate] = nil, nil
        end
      end
    end
  end
  pair_from(1, 1)
  return count
end

local specs = {}

function specs.test_random_contractions_of_riemann_tensors()
  local session = fresh_session()
  for _, name in ipairs { "R", "RiemannCD" } do
    for _, count in ipairs { 2, 3, 4, 5, 6, 8, 10, 20, 50 } do
      for free = 0, 4, 2 do
        check_random_contractions(session, copies(count, factor(model.riemann(name))), free)
      end
    end
  end
end

function specs.test_random_contractions_with_derivatives_and_frozen_slots()
  local session, symmetric = fresh_session(), total(2, 1)
  for count = 1, 12 do
    local factors = copies(count, factor(symmetric, "CD", "CD"))
    copies(2 * count, factor(symmetric, "Perturbation"), factors)
    copies(2 * count, factor(tensor("phi", 0), "CD", "CD", "CD"), factors)
    copies(count, factor(total(3, -1), "CD", "LieD"), factors)
    check_random_contractions(session, factors, count % 2 * 2)
  end
end

function specs.test_random_terms_with_many_automorphisms()
  local session, nonzero = fresh_session(), 0
  local usual = { tensor("A", 1), tensor("T", 2), model.riemann("R") }
  for rank = 2, 4 do
    usual[#usual + 1] = total(rank, 1)
    usual[#usual + 1] = total(rank, -1)
  end
  local chains = { {}, {}, {}, {}, { "CD" }, { "CD", "CD" }, { "LieD" } }
  for seed = 1, 300 do
    math.randomseed(seed)
    local factors = {}
    for _ = 1, math.random(3) do
      local member = math.random(4) == 1 and model.random_tensor(math.random(3, 8))
      copies(
        math.random(2),
        factor(member or model.pick(usual), table.unpack(model.pick(chains))),
        factors
      )
    end
    local wiring = model.random_wiring(referee.shape(factors, 0))
    if wiring and stable_form(session, covering(factors, wiring, math.random(2, 6))) ~= "0" then
      nonzero = nonzero + 1
    end
  end
  lu.assertTrue(nonzero > 50)
end

function specs.test_three_riemann_tensors_make_thirteen_scalars()
  local session, riemann = fresh_session(), factor(model.riemann("R"))
  for count, scalars in ipairs { 1, 4, 13 } do
    lu.assertEquals(count_scalars(session, copies(count, riemann)), scalars)
  end
end

function specs.test_a_trace_of_antisymmetric_matrices_vanishes_for_odd_lengths()
  local session = fresh_session()
  for _, length in ipairs { 2, 3, 4, 5, 6, 7, 30, 31, 99, 100 } do
    lu.assertEquals(stable_form(session, ring(total(2, -1), length, 1)) == "0", length % 2 == 1)
  end
end

function specs.test_a_ring_of_riemann_tensors_never_vanishes()
  local session = fresh_session()
  for _, length in ipairs { 2, 3, 7, 50 } do
    lu.assertNotEquals(stable_form(session, ring(model.riemann("R"), length, 2)), "0")
  end
end

function specs.test_two_tensors_of_high_rank()
  local session, links = fresh_session(), copies(50, { 1, 2 })
  for x = -1, 1, 2 do
    for y = -1, 1, 2 do
      local factors = { factor(total(50, x)), factor(total(50, y)) }
      lu.assertEquals(stable_form(session, model.graph(factors, links)) == "0", x ~= y)
    end
  end
end

function specs.test_many_equal_scalars()
  local session, links = fresh_session(), {}
  for i = 1, 100, 2 do
    copies(2, { i, i + 1 }, links)
  end
  lu.assertNotEquals(graph_form(session, links, 1), "0")
  lu.assertNotEquals(graph_form(session, links, -1), "0")
end

function specs.test_strongly_regular_graphs_with_equal_parameters_differ()
  local session = fresh_session()
  local rook = links_where(16, function(x, y)
    return x // 4 == y // 4 or x % 4 == y % 4
  end)
  local shrikhande = links_where(16, function(x, y)
    local across, down = (x - y) % 4, (x // 4 - y // 4) % 4
    return (across | down) & 1 == 1 and (across == 0 or down == 0 or across == down)
  end)
  local paley = links_where(17, function(x, y)
    return math.tointeger((y - x) ^ 8) % 17 == 1
  end)
  lu.assertEquals({ #rook, #shrikhande, #paley }, { 48, 48, 68 })
  lu.assertNotEquals(graph_form(session, rook, 1), graph_form(session, shrikhande, 1))
  for _, links in ipairs { rook, shrikhande, paley } do
    lu.assertNotEquals(graph_form(session, links, 1), "0")
    graph_form(session, links, -1)
  end
end

function specs.test_only_the_parity_of_the_twists_tells_cfi_graphs_apart()
  local session = fresh_session()
  for _, vertices in ipairs { 4, 6, 12 } do
    local ladder = links_where(vertices, function(x, y)
      return y - x == 1 or y - x == vertices - 1 or y - x == vertices // 2
    end)
    local function form(twisted, sign)
      return graph_form(session, cai_furer_immerman(ladder, twisted), sign)
    end
    lu.assertEquals(form({ 1, 0, 1 }, 1), form({}, 1))
    lu.assertEquals(form({ 0, 0, 0, 1 }, 1), form({ 1 }, 1))
    lu.assertNotEquals(form({ 1 }, 1), form({}, 1))
    form({ 1 }, -1)
  end
end

function specs.test_equal_branches_on_a_hub()
  local session = fresh_session()
  for sign = -1, 1, 2 do
    for width = 1, 3 do
      local factors, links = { factor(total(20 * width, sign)) }, {}
      for _ = 1, 20 do
        factors[#factors + 1] = factor(total(width + 1, sign))
        copies(width, { 1, #factors }, links)
        factors[#factors + 1] = factor(tensor("A", 1))
        links[#links + 1] = { #factors - 1, #factors }
      end
      -- Exchanging two branches exchanges `width` pairs of the hub's slots.
      local vanishes = sign ^ width < 0
      lu.assertEquals(stable_form(session, model.graph(factors, links)) == "0", vanishes)
    end
  end
end

function specs.test_branches_that_differ_only_far_from_the_hub()
  local session = fresh_session()
  local function wheels(lengths)
    local links, last = {}, 1
    for _, length in ipairs(lengths) do
      for i = 1, length do
        links[#links + 1] = { 1, last + i }
        links[#links + 1] = { last + i, last + i % length + 1 }
      end
      last = last + length
    end
    return graph_form(session, links, 1)
  end
  local form = wheels { 3, 3, 3, 3, 4, 4, 4, 6, 6 }
  lu.assertEquals(wheels { 6, 4, 3, 3, 4, 6, 3, 4, 3 }, form)
  lu.assertNotEquals(wheels { 3, 3, 4, 4, 4, 6, 6, 6 }, form)
end

function specs.test_cyclic_dihedral_alternating_and_wreath_groups()
  local session = fresh_session()
  local rotation, mirror = { sign = 1, range(1, 12) }, { sign = 1 }
  for i = 1, 6 do
    mirror[i] = { i, 13 - i }
  end
  local pairs_turn = { sign = 1, { 1, 3, 5, 7, 9, 11 }, { 2, 4, 6, 8, 10, 12 } }
  local pairs_swap = { sign = 1, { 1, 3 }, { 2, 4 } }
  local triples_turn = { sign = 1, { 1, 4, 7, 10 }, { 2, 5, 8, 11 }, { 3, 6, 9, 12 } }
  for _, member in ipairs {
    tensor("Cyclic", 12, rotation),
    tensor("SignedCyclic", 12, { sign = -1, range(1, 12) }),
    tensor("Dihedral", 12, rotation, mirror),
    tensor("Alternating", 12, { sign = 1, { 1, 2, 3 } }, { sign = 1, range(2, 12) }),
    tensor("Pairs", 12, { sign = 1, { 1, 2 } }, pairs_swap, pairs_turn),
    tensor("SignedPairs", 12, { sign = -1, { 1, 2 } }, pairs_swap, pairs_turn),
    tensor("Triples", 12, { sign = 1, { 1, 2, 3 } }, triples_turn),
  } do
    for count = 1, 4 do
      check_random_contractions(session, copies(count, factor(member)), 0)
      check_random_contractions(session, copies(count, factor(member)), 2)
      stable_form(session, ring(member, count + 1, 6))
    end
  end
end

return specs
