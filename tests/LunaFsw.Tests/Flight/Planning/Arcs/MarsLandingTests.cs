using LunaFsw.Flight;
using LunaFsw.Flight.Planning.Arcs;
using LunaFsw.Flight.Planning.Arcs.Cones;
using LunaFsw.Maths;
using LunaFsw.Signals;

namespace LunaFsw.Tests.Flight.Planning.Arcs;

/// <summary>The three results of Açıkmeşe and Ploen (2007), through the programme and the solver that fly.</summary>
public sealed class MarsLandingTests
{
    private const double WetKg = 1905;

    private static readonly ArcRequest Mars = new(
        new(2000, 0, 1500), new(100, 0, -75), Vec3.Zero, Vec3.Zero, 3.7114, 13_260 / WetKg, 225 * 9.807 * Math.Cos(27 * Units.RadPerDeg))
    {
        LeastShare = 4972 / 13_260.0,
    };

    [Theory]
    [InlineData(null, 72, 387.9)]
    [InlineData(0.0, 75, 390.4)]
    [InlineData(4.0, 81, 399.5)]
    public void The_published_fuel_is_met_and_the_search_finds_no_worse(double? slopeDeg, int seconds, double fuelKg)
    {
        var ground = new Open(slopeDeg is { } slope ? Fence.Funnel(Vec3.Zero, slope * Units.RadPerDeg) : default);
        var (status, arc) = Solve(ground, seconds);
        var search = new ArcOptimiser(seconds);
        search.Begin(Mars, ground);
        search.Finish();

        Assert.Equal(SolveStatus.Optimal, status);
        Assert.Equal(fuelKg, FuelKg(arc), 0.003 * fuelKg);
        Assert.InRange(FuelKg(search.Best), 0.99 * fuelKg, 1.003 * fuelKg);

        // Lossless: the thrust is as long as its slack, so it keeps the engine's least thrust too.
        Assert.Equal(arc.DeltaVMps, arc.DeltaVAfterMps(0), 0.003 * arc.DeltaVMps);
    }

    [Fact]
    public void Too_short_a_time_is_proved_infeasible() => Assert.Equal(SolveStatus.Infeasible, Solve(new(default), 50).Status);

    [Fact]
    public void The_check_refuses_an_arc_that_breaks_a_limit_meets_the_ground_or_is_no_number()
    {
        var (free, arc) = (new Open(default), Solve(new(default), 72).Arc);

        Assert.Equal(ArcFailure.None, ArcCheck.Of(arc, Mars, free));
        Assert.Equal(ArcFailure.TooNearRock, ArcCheck.Of(arc, Mars, new Open(Fence.Above(0))));
        Assert.All(
            [Mars with { MostShare = (0.9, 0.9) }, Mars with { TiltRad = 0.3 }, Mars with { DescentSpeedMps = 50 },
                Mars with { LevelJerkMps3 = 0.1 }],
            stricter => Assert.Equal(ArcFailure.BreaksLimit, ArcCheck.Of(arc, stricter, free)));
        arc.Controls[30] = new(double.NaN, 0, 0);
        Assert.Equal(ArcFailure.BreaksLimit, ArcCheck.Of(arc, Mars, free));
    }

    private static double FuelKg(Arc arc) => WetKg * (1 - Math.Exp(-arc.DeltaVMps / Mars.ExhaustSpeedMps));

    private static (SolveStatus Status, Arc Arc) Solve(Open ground, int seconds)
    {
        var (program, arc, status) = (new ArcProgram(seconds), new Arc(seconds), SolveStatus.Working);
        var solver = new ConeSolver(program.Program, ArcProgram.Band);
        program.Begin(Mars, seconds);
        for (var step = 0; step < seconds; step++)
        {
            program.AddStep(step, ground.Around(default, default, 0));
        }

        for (solver.Begin(ArcOptimiser.MostIterations); status == SolveStatus.Working;)
        {
            status = solver.Step();
        }

        program.Read(solver, arc);
        return (status, arc);
    }

    /// <summary>One convex fence for the whole flight.</summary>
    private sealed class Open(Fence fence) : ICorridor
    {
        public void Sketch(in ArcRequest request, Span<Vec3> nodesM) => nodesM.Clear();

        public (Fence Main, Fence Floor) Around(Vec3 fromM, Vec3 toM, double bulgeM) => (fence, default);

        public bool IsClear(Vec3 pointM) => fence.RoomM(pointM) > -2;
    }
}
