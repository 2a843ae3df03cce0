using CsCheck;
using LunaFsw.Flight.Planning;
using LunaFsw.Flight.Vehicles;
using LunaFsw.Maths;
using LunaFsw.Missions;
using static LunaFsw.Tests.Flight.Planning.Sorties;

namespace LunaFsw.Tests.Flight.Planning;

public sealed class LegCostTests
{
    private const double StudyWithin = 0.003;

    private static readonly Gen<double?> SpeedLimits =
        Gen.Select(Gen.Bool, Between(3, 20), (isSet, mps) => isSet ? mps : (double?)null);

    private static readonly Gen<Limits> AnyLimits =
        Gen.Select(SpeedLimits, SpeedLimits, SpeedLimits, (across, up, down) => new Limits(null, across, up, down));

    // The study's Table 3.2, with its misprinted cells for 20 kg to 1000 m put right.
    [Theory]
    [InlineData(15, 25, 0.6229, 0.83, 1.555, 2.003)]
    [InlineData(15, 51.39, 0.1773, 0.25, 0.5516, 0.7725)]
    [InlineData(15, 250, 0.1359, 0.192, 0.4256, 0.598)]
    [InlineData(10, 18, 0.26, 0.3606, 0.7504, 1.013)]
    [InlineData(10, 50, 0.1046, 0.1475, 0.3264, 0.458)]
    [InlineData(10, 250, 0.08912, 0.1257, 0.279, 0.392)]
    [InlineData(20, 35, 0.59, 0.8127, 1.654, 2.208)]
    [InlineData(20, 50, 0.2882, 0.4057, 0.8892, 1.239)]
    [InlineData(20, 250, 0.1847, 0.2605, 0.5775, 0.812)]
    public void Free_ascents_match_the_study(double kg, double thrustN, double to50, double to100, double to500, double to1000)
    {
        foreach (var (heightM, propellantKg) in new[] { (50, to50), (100, to100), (500, to500), (1000, to1000) })
        {
            var cost = LegCost.Of(Vec3.Zero, Vec3.UnitZ * heightM, new Limits(), Study(kg, thrustN));
            Assert.Equal(1, cost.PropellantKg / propellantKg, StudyWithin);
        }
    }

    [Fact]
    public void A_climb_at_a_speed_limit_and_a_hover_match_the_study()
    {
        var climb = LegCost.Of(Vec3.Zero, Vec3.UnitZ * 100, new Limits(ClimbSpeedMps: 5), Study(15, 50));
        var hover = LegCost.Hover(5, Study(15 - climb.PropellantKg, 50));
        Assert.Equal(1, (climb.PropellantKg + hover.PropellantKg) / 0.4553, StudyWithin);
        Assert.Equal(5, climb.PeakSpeedMps, 1e-12);
    }

    [Fact]
    public void A_descent_at_a_speed_limit_matches_the_study()
    {
        var cost = LegCost.Of(Vec3.UnitZ * 100, Vec3.Zero, new Limits(DescentSpeedMps: 8), Study(15, 50));
        Assert.Equal(1, cost.PropellantKg / 0.2819, StudyWithin);
        Assert.Equal(17.23, cost.TimeS, 0.02);
    }

    [Fact]
    public void A_translation_by_tilting_matches_the_study()
    {
        var cost = LegCost.Of(Vec3.Zero, Vec3.UnitX * 100, new Limits(LateralSpeedMps: 5), Study(15, 50, lateralThrustN: 10));
        Assert.Equal(1, cost.PropellantKg / 0.4652, StudyWithin);
    }

    [Fact]
    public void A_level_leg_cruises_at_the_speed_that_the_study_finds_cheapest()
    {
        var squared = 1.62 * 200 * 18.5 / (2 * double.Hypot(18.5, 24.3) - 24.3);
        Assert.Equal(Math.Sqrt(squared), Cruise.SpeedLimitMps(new Limits(), Study(15, 50, 18.5), Vec3.UnitX, 200), 1e-12);
    }

    [Fact]
    public void On_any_slope_a_slower_or_faster_cruise_burns_more() =>
        Gen.Select(Capabilities, Directions.Where(direction => Math.Abs(direction.Z) < 0.99)).Check(sample =>
        {
            // The cheapest speed is that of a constant mass.
            var (capability, direction) = (sample.Item1 with { ExhaustSpeedMps = 1e7 }, sample.Item2);
            var best = LegCost.Of(Vec3.Zero, direction * 100, new Limits(), capability);
            foreach (var share in (double[])[0.9, 1.1])
            {
                var limits = new Limits(LateralSpeedMps: share * best.PeakSpeedMps * direction.Horizontal.Length);
                Assert.True(LegCost.Of(Vec3.Zero, direction * 100, limits, capability).PropellantKg > best.PropellantKg);
            }
        });

    [Theory]
    [InlineData(0.6, 0.8, 5)]
    [InlineData(0.6, -0.8, 2.5)]
    [InlineData(0.96, 0.28, 6.25)]
    [InlineData(0, -1, 2)]
    public void The_tightest_speed_limit_binds(double east, double up, double speedMps) =>
        Assert.Equal(speedMps, Cruise.SpeedLimitMps(new Limits(null, 6, 4, 2), Study(15, 50), new(east, 0, up), 100), 1e-12);

    [Fact]
    public void A_vertical_leg_is_free_unless_limited() => Assert.Equal(
        double.PositiveInfinity, Cruise.SpeedLimitMps(new Limits(LateralSpeedMps: 1), Study(15, 50), Vec3.UnitZ, 100));

    [Fact]
    public void Flying_the_answer_in_1_ms_steps_covers_the_leg_on_that_propellant() =>
        Gen.Select(Capabilities, Directions, AnyLimits, Between(1, 300)).Check(sample =>
        {
            var (capability, direction, limits, lengthM) = sample;
            var cost = LegCost.Of(Vec3.Zero, direction * lengthM, limits, capability);

            // The brake's length depends a little on the mass that the hold leaves, so the hold is found in rounds.
            var pushed = new PointMass(capability, direction).PushedTo(cost.PeakSpeedMps);
            var (held, flown) = (pushed, pushed.BrakedToRest());
            for (var round = 0; round < 3; round++)
            {
                held = held.HeldFor(cost.TimeS - flown.TimeS);
                flown = held.BrakedToRest();
            }

            Assert.Equal(1, flown.DistanceM / lengthM, 0.002);
            Assert.Equal(1, flown.TimeS / cost.TimeS, 0.002);
            Assert.Equal(1, (capability.MassKg - flown.Capability.MassKg) / cost.PropellantKg, 0.002);
            var limitMps = Cruise.SpeedLimitMps(limits, capability, direction, lengthM);
            var holds = held.TimeS - pushed.TimeS > 0.002 * cost.TimeS;
            Assert.InRange(cost.PeakSpeedMps / limitMps, holds ? 0.9999 : 0, 1.0001);
        });

    [Fact]
    public void Extreme_input_costs_something_or_is_impossible_but_is_never_NaN()
    {
        static Gen<double> Decades(double low, double high) => Between(low, high).Select(power => Math.Pow(10, power));
        var capabilities = Gen.Select(
            Decades(-1, 5), Decades(-4, 6), Decades(2, 4), Decades(-2, 1.4), Decades(-9, 0.14), Decades(-3, 6),
            (kg, thrustN, exhaustMps, g, tiltRad, lateralN) => new Capability(kg, thrustN, exhaustMps, g, tiltRad, lateralN));
        var limits = Gen.OneOf(Gen.Const(new Limits()), Decades(-2, 3).Select(mps => new Limits(null, mps, mps, mps)));
        Gen.Select(capabilities, Directions, limits, Decades(-5, 5.5)).Check(
            sample =>
            {
                var cost = LegCost.Of(Vec3.Zero, sample.Item2 * sample.Item4, sample.Item3, sample.Item1);
                Assert.True(cost == LegCost.Impossible || cost is { PropellantKg: >= 0, TimeS: > 0 and < double.MaxValue });
                Assert.True(cost == LegCost.Impossible || cost.PropellantKg < sample.Item1.MassKg);
            },
            count: 20_000);
    }

    [Fact]
    public void A_descent_that_cannot_be_stopped_is_impossible() =>
        Assert.False(LegCost.Of(Vec3.UnitZ * 10, Vec3.Zero, new Limits(), Study(15, 20)).IsPossible);

    [Fact]
    public void What_guidance_calls_in_flight_allocates_nothing()
    {
        var mission = Reference;
        double Fly()
        {
            var capability = Capability.Of(mission, 14);
            return capability.Hardest(Vec3.UnitZ).StoppingDistanceM(9)
                + LegCost.Of(Vec3.Zero, new(200, 30, 40), mission.Limits, capability).TimeS
                + LegCost.Hover(5, capability).PropellantKg
                + Steering.AuthorityNm(mission.Vehicle, 0b1_1111_1011).X;
        }

        Fly();
        var before = GC.GetAllocatedBytesForCurrentThread();
        Fly();
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
    }
}
