"""The constants that steer the methods. None of them can change a result.

Each says what it trades. A class names the instances of tools/bench to time after a change, and
a constant says "Set on" where it is known which input decided its value.
"""


class Race:
    """Methods side by side. Time cp6, control4, dense10, drop4."""

    # A forecast counts up to this many times the seconds spent. Higher wastes less on losers;
    # lower rescues a method whose forecast is far too high.
    FORECAST_CAP = 30
    # The cap ends at this many rays over half the leader's, or losers would set the peak of memory.
    FEW_HELD = 20_000
    # With restarts, a step may take these seconds, or this multiple of the method's time so far.
    # Less frees the rivals sooner, but throws away more of a method that would have won.
    SECONDS_FOR_ANY_STEP, PATIENCE = 1.0, 2.0


class Auto:
    """Which methods a conversion tries. Time the groups core, degenerate and generic, and
    tinycloud."""

    # Problems with so few choices of rows for one simplex go to quickhull untried: a trial costs
    # more than their work. Higher risks a large degenerate hull. Set on small 16-digit inputs.
    TINY_WIDTHS = range(3, 13)
    TINY_CHOICES = 20_000
    # Quickhull has no rival below this share of coplanar simplices, and within this many simplices.
    # Higher spares generic input a race; lower frees degenerate input sooner.
    GENERAL_POSITION = 0.05
    SIMPLICES_ALONE = 60_000
    SIMPLICES_FOR_A_ROW = 40
    # Up to this width quickhull takes about linear time, so it races on degenerate rows too, and
    # runs though it cannot resume. Above it, it never won there, and set the peak of memory.
    LOW_WIDTH = 6
    # Above this width quickhull is not tried: one row makes too many simplices for a short trial.
    HIGH_WIDTH = 30
    # Rows for each column, from which the primal-dual method joins, and from which it is favoured
    # and reverse search is left out. Lower finds a small result sooner, and taxes a large one.
    MANY_ROWS = 5
    VERY_MANY_ROWS = 150
    # Handicaps, against 1 for the double description method. A method that loses costs about the
    # winner's time divided by the ratio of their handicaps.
    FAVOURITE = 0.5
    OUTSIDER = 10.0
    AGAINST_A_LARGE_HULL = 8.0


class DoubleDescription:
    """The choice of a row order. Time cut7, bell43, shannon5 and ordering6, shuffled too."""

    # Rival orders get this share of the time that the whole run is expected to take, if that is
    # over the seconds below. More finds a better order sooner, and taxes a leader that was right.
    SHARE_FOR_RIVALS = 0.07
    SECONDS_WORTH_A_RIVAL = 0.02
    # A rival with at most this share of the leader's rays runs outside that budget. Higher
    # overtakes sooner, and follows more false starts.
    PROMISING = 0.75
    # A rival that is no better than the leader is dropped beyond this many rays. Lower saves
    # memory, but it cannot return if the leader swells. Set on a shuffled cut polytope.
    MANY_RAYS = 2_000
    # Sizes and times are means over this share of the rows, and at most this many. Longer is
    # steadier, and slower to see a swell.
    SMOOTHING_SHARE = 1 / 48
    MOST_SMOOTHED = 16
    # `Step.slowing`. Higher gives reverse search more credit early in a run.
    SLOWING = 2.7
    # The order by faces leads on this many entries: below, it cannot repay its cost, and above it
    # is too dear to make unasked. Set on linear ordering polytopes.
    ENTRIES_FOR_FACES_FIRST = range(500, 50_000)
    MOST_ENTRIES_FOR_FACES = 500_000  # beyond, it is not even a rival
    SMALL_FACE = 4  # rows; smaller faces are not split off, which keeps that order cheap
    SCRAMBLES = 3  # more orders are more chances, on the same share of the time


class Quickhull:
    """The length of a step. Time sphere3, sphere8 and cloud4."""

    # A step makes this many simplices, and a quarter of those made so far, up to the most. Longer
    # steps suit threads; shorter ones let a degenerate hull be given up sooner.
    FIRST_SIMPLICES = 200
    MOST_SIMPLICES = 50_000


class PrimalDual:
    """It shares its inner hull with projection. Time cp6, control4 and dense10."""

    # Times rows and width squared, the cost announced for its first step. Higher keeps it out of
    # short races; lower starts it sooner where it wins.
    SECONDS_AN_ENTRY = 1e-7
    # LPs for each thread in a step, or fewer where they have more entries than this. More suits
    # threads, but solves LPs for facets that an earlier answer would have removed.
    BATCH = 32
    ENTRIES_AT_ONCE = 100_000


class ReverseTrial:
    """Reverse search against the other methods. Time perm9, which it should win, against cut7,
    bell43 and tsp7, where it is a tax."""

    # Thread-seconds before it is tried. Lower wins sooner, and taxes short runs.
    SECONDS_BEFORE = 0.08
    # It waits while the others forecast less than this in all: it could hardly repay its set-up.
    SECONDS_WORTH_A_TRIAL = 0.3
    # Its credit for finding a first ray, and from then on for warming up. Lower wastes less, and
    # may judge it before it reaches its pace.
    SECONDS_FOR_A_RAY = 0.05
    SECONDS_TO_WARM_UP = 0.015
    # Its share of the others' time, whatever it finds: a tax on them, and its second chance.
    SHARE = 0.015
    # It may save up this share of its own time. More carries it through a stretch of degenerate
    # rays; less stops it sooner once its pace falls.
    SHARE_TO_SAVE_UP = 0.2
    # The others' future time for a ray is at most this many times the present one, and falls as
    # they near their end, as this power of the rows done. Higher favours reverse search.
    MOST_SLOWING = 6.0
    LATENESS = 8


class ReverseSearch:
    """The size of a task. Time perm9 on one thread and two, and the report `cluster`."""

    # The least and the most seconds for a task. Longer costs less to hand out, and leaves workers
    # idle for longer.
    LOCAL_SECONDS = 0.002, 0.02
    CLUSTER_SECONDS = 0.02, 1.0
    TASKS_A_SECOND = 50  # on a cluster tasks grow longer still, or the client could not keep up
    SHARE_OF_ELAPSED = 0.1  # the longest task so far, so that a short trial stays short
    # A task is dealt this many subtrees, and one more for so many visits. More are mostly handed
    # back untouched; fewer may end before the budget. Set on the report `count`.
    BASES, VISITS_FOR_A_BASIS = 64, 100
    MOST_ENTRIES = 1 << 18  # in a task's result: memory, against the number of tasks


class Estimation:
    """`convert --count` and `--estimate`, and the warning on memory. Run the report `estimates`."""

    # A plain conversion goes first, in this much memory and as much for each entry of the input,
    # and for an estimate in these seconds. More answers more inputs at once. Set on cut7.
    BYTES_TO_CONVERT = 64 << 20
    BYTES_FOR_AN_ENTRY = 200
    SECONDS_TO_CONVERT = 1.0
    # The time for probes, and the share of it for timing the search. More narrows the range.
    SECONDS = 4.0
    SHARE_FOR_THE_PACE = 1 / 16
    # Walks double from this many steps a dimension while there is time for so many probes. Shorter
    # walks are biased upwards; fewer probes tell less of their own error.
    FIRST_LENGTH = 24
    PROBES = 8
    FEWEST_PROBES = 4
    # The range spans this many standard errors, and this factor for bias. Less misses more often.
    ERRORS = 3
    MARGIN = 1.25
    # Walks count as mixed if their halves share this much of their time on the facets. Lower
    # trusts walks that stayed near their start. Set on cyclic polytopes in four dimensions.
    OVERLAP = 0.6
    COPIES = 2  # of the result at the peak of memory. Set on perm9.
    BYTES_TO_SORT = 24  # for each row
    # A conversion is estimated once it has filled this share of its room, for about the first
    # seconds and at most the second, or a quarter of its time. Lower warns sooner, and taxes more.
    SHARE_BEFORE_A_LOOK = 1 / 16
    SECONDS_FOR_A_LOOK = 0.3
    MOST_SECONDS_FOR_A_LOOK = 3.0


class Reduction:
    """The steps of Clarkson's method. Time the group reduce, on two threads."""

    # A step starts with this many rows for each thread, and doubles until it takes these seconds.
    # Threads wait for one another at its end; shorter steps make a livelier progress bar.
    FIRST_ROWS = 16
    SECONDS_FOR_A_STEP = 0.05


class Decomposition:
    """Adjacency decomposition. Time the report `classes`."""

    # A direct conversion gets this many seconds over the square of the group's order, but at least
    # the second figure, and this many rays. More wastes time on cones that must be decomposed;
    # less decomposes cones that were easy.
    PATIENCE_WITHOUT_SYMMETRY = 200
    LEAST_PATIENCE = 0.02
    MOST_HELD = 1_000_000
    # A task has at most this many rays, and ends after these seconds. More costs less to hand
    # out, but treats rays that a less degenerate one might have made needless.
    MOST_IN_A_BATCH = 256
    SECONDS_FOR_A_BATCH = 0.5
    # The search that would spare the untreated rays runs while its forecast is within this multiple
    # of the time spent on them. More ends sooner where it succeeds, and else taxes every level.
    SHARE_FOR_COMPONENTS = 1.0
    # It starts once it may spend these seconds on each of those rays, of which it holds at most so
    # many. More of either starts it on more rays, where it seldom ends.
    SECONDS_TO_SPARE = 2e-4
    MOST_SPARED = 20_000
    MOST_VISITS = 16  # in a task
    # A vertex figure with more rows keeps its stabiliser: a look for its own group is quadratic.
    MOST_ROWS_FOR_OWN_GROUP = 2000


class Symmetry:
    """When a plain run looks for a group. Time the report `symmetry`."""

    # The seconds from which a run is long. Lower finds a group sooner, and taxes more runs with
    # the import of NumPy and igraph, for which a look has the second figure.
    LONG = 0.8
    SECONDS_TO_IMPORT = 0.4
    # A look gets this share of the run's time. If that is too little, the next is due when the
    # run is this many times as long. More finds a dear group sooner, and taxes input without one.
    SHARE_FOR_A_LOOK = 0.2
    GROWTH = 3
    # What a look takes at least, and how many times as much in a formulation's graph.
    SECONDS_AN_ENTRY = 1.5e-6
    FORMULATION_COST = 4
    # The bytes for a look: it must never be what makes a run fail.
    LEAST_ROOM, MOST_ROOM = 256 << 20, 2 << 30
    # Variables times vertices, which bounds what igraph may return from a call that nothing stops.
    MOST_IN_GENERATORS = 50_000_000
    SECONDS_BEFORE_A_HINT = 5.0  # that igraph is missing
    # A group saves at most its order. From the first figure it is tried, and from the second it
    # gets as much time as the plain methods.
    LEAST_ORDER, ORDER_FOR_A_FULL_SHARE = 8, 48
    # It is ahead of them by this share of their forecast, up to this share of their time. More is
    # quicker where it wins, and slower where their forecast is too high.
    SHARE_OF_FORECAST, LEAD = 0.25, 1.0
    # They are near their end if they hold about as many rays as the classes found, and forecast at
    # most this multiple of their time. It then gets a lesser share. Wider terms risk starving it.
    HELD_NEAR_THE_END, FORECAST_NEAR_THE_END, SHARE_NEAR_THE_END = (1 / 3, 1.5), 2.0, 0.3
    TURN = 1.25  # the factor by which their time grows in a turn
    SECONDS_TO_LIST = 5e-8  # for each entry of the result, once the classes are known
    FEW_IMAGES = 2000  # of a shadow's generators, that a round may always add to its hull


class Lattice:
    """The two searches for integer points. tools/bench has no instance: time a sparse model,
    such as the permutation matrices, against a thin simplex."""

    # The search in the given coordinates starts this far ahead. More spares easy input the basis
    # reduction, and delays skew input.
    HEAD_START_SECONDS = 0.01
    # A point found excuses this time for each of its entries, and for this many more. Higher lets
    # a slow search that finds points shut out the other.
    SECONDS_AN_ENTRY = 2e-7
    ENTRIES_FOR_A_POINT = 8


class SparseSimplex:
    """When it serves, and who finds its first basis. Time the report `models`."""

    # It takes constraints with this many equations, and those on this many variables in which at
    # most this share of the entries is not zero. Wider terms take small and tall input from the
    # dense methods, which set up sooner. Set on the reduction of random sparse rows.
    MANY_EQUATIONS = 24
    LEAST_VARIABLES = 48
    DENSITY = 0.2
    # The kernel gets this many pivots over the model's size before HiGHS takes over. More spares
    # middling models the import and the copy; less wastes less on very large ones.
    WORK_BEFORE_HIGHS = 150_000_000
    FEW_ROWS = 20  # with fewer, even the Python kernel is quicker than the import


class ShadowHull:
    """The hull of a sparse model's shadow. Time the report `models`."""

    # A round of LPs lasts as long as the hull's last update did, within these limits. Longer loses
    # less between rounds, but tests facets that the update would have removed.
    SECONDS, MOST_SECONDS = 0.25, 10.0
    # Up to this width, and from this many generators, quickhull builds the hull afresh in each
    # round. That is near linear, where adding them one by one is quadratic but never repeats.
    LOW_WIDTH = 5
    MANY_GENERATORS = 10_000
    ROWS_IN_A_TASK = 256  # on a cluster: more costs less to hand out, and finds more twice


class Presolve:
    """Time the report `models`."""

    FILL = 8  # entries that an elimination may add: more leaves fewer rows, and longer numbers
    FILLS_WHEN_FLAT = 8, 100, 1000, 1e9  # rising, so that the cheap ones shrink the rest first


class Certificates:
    """When a certificate lists a shadow's generators. Each costs a program, and a line as long as
    the model is wide; `polyconv check` can seldom prove more of them complete."""

    MOST_GENERATORS = 20_000
    # The conversion that looks for them is given up beyond these.
    MOST_KEPT, MOST_HELD, SECONDS = 200, 500_000, 30.0


class SparseProjection:
    """Which methods a sparse model tries. Time the report `models`."""

    # Smaller input is projected as a model too, if its rows times the variables dropped reach this
    # figure, or the lower one where few are kept: sums of rows then cost more than programs. Input
    # with few variables or very many rows stays with the dense methods. Time the group project.
    MANY_SUMS, MANY_SUMS_FOR_FEW_KEPT, FEW_KEPT_OF_DENSE = 2000, 150, 4
    FEW_VARIABLES, MANY_ROWS = 6, 5000
    FEW_KEPT = 3  # up to here the inner hull has no rival
    # Handicaps, for up to so many kept variables. An inner hull swells as they grow in number, and
    # then the vertices that an outer one must confirm get out of reach too.
    HANDICAPS = (
        (4, {"hull": 1, "outer": 8, "block": 16, "fourier": 16}),
        (5, {"hull": 1, "outer": 3, "block": 8, "fourier": 16}),
        (40, {"outer": 1, "hull": 6, "block": 6, "fourier": 8}),
    )
    # These hold beyond that; and beyond this many kept, if under half as many are dropped.
    SOME_KEPT = 12
    HANDICAPS_FOR_MOST_KEPT = (("fourier", 1), ("block", 2))
    SUMS_AT_ONCE = 1000  # in Fourier-Motzkin elimination: memory, against setting up programs
    # The first step that an outsider announces. Higher spares short runs its set-up.
    SECONDS_BEFORE_OUTSIDERS = 0.03
    # Block elimination is dense. It joins up to this many variables and rows, and announces this
    # time for each of the operations that solving the equations may take.
    MOST_FOR_BLOCK = 500
    SECONDS_TO_GO_DENSE = 2e-8
    # The search for implicit equations starts after these seconds, and gets this multiple of the
    # methods' time from then on. It is finite, so a high share taxes only middling runs.
    SECONDS_BEFORE_FLATTENING = 1.5
    SHARE_FOR_FLATTENING = 3.0
    FLAT_ENOUGH = 0.7  # the methods start again if at most this share of the dimension is left
