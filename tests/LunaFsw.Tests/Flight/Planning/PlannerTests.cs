using LunaFsw.Flight.Planning;
using static LunaFsw.Flight.Planning.ManoeuvreKind;
using static LunaFsw.Tests.Flight.Planning.Sorties;

namespace LunaFsw.Tests.Flight.Planning;

public sealed class PlannerTests
{
    // The design study's Table 3.7, which sums the hovers of each way.
    [Theory]
    [InlineData(nameof(Ascent), 0, 0.139, 8.476)]
    [InlineData(nameof(Translation), 0, 0.498, 25.669)]
    [InlineData(nameof(Descent), 0, 0.268, 17.187)]
    [InlineData(nameof(Hover), 0, 0.243, 15.5)]
    [InlineData(nameof(Ascent), 1, 0.257, 17.021)]
    [InlineData(nameof(Translation), 1, 0.449, 24.817)]
    [InlineData(nameof(Descent), 1, 0.115, 7.997)]
    [InlineData(nameof(Hover), 1, 0.082, 5.5)]
    public void The_reference_sortie_gives_each_row_of_the_study(string kind, int way, double propellantKg, double timeS)
    {
        var rows = Planner.Plan(Reference).Manoeuvres.Where(row => row.Kind.ToString() == kind && row.Leg / 3 == way).ToArray();
        Assert.Equal(propellantKg, rows.Sum(row => row.PropellantKg), 0.002);
        Assert.Equal(timeS, rows.Sum(row => row.TimeS), 0.02);
    }

    [Fact]
    public void The_reference_sortie_gives_the_totals_of_the_study()
    {
        var plan = Planner.Plan(Reference);
        Assert.Equal(2.050, plan.PropellantKg, 0.002);
        Assert.Equal(122.17, plan.TimeS, 0.02);
        Assert.Empty(plan.Refusals.Concat(plan.Warnings));
    }

    [Theory]
    [InlineData("mare-tranquillitatis.toml")]
    [InlineData("marius-hills.toml")]
    public void The_real_pits_leave_a_reserve_over_what_a_real_flight_adds(string fileName)
    {
        var mission = Examples.Load(fileName);
        var plan = Planner.Plan(mission);
        Assert.Empty(plan.Refusals.Concat(plan.Warnings));
        Assert.InRange(plan.PropellantKg / mission.Vehicle.PropellantKg, 0.7, 0.8);
    }

    [Fact]
    public void Standing_takes_time_but_no_propellant_and_the_last_landing_ends_the_plan()
    {
        var plan = Planner.Plan(Through(Air(30, 0, 20), Land(60, 0, 0, dwellS: 40), Home with { DwellS = 9 }));
        Assert.Equal(
            [Ascent, SlopingAscent, SlopingDescent, Descent, Wait, Ascent, Translation, Descent],
            plan.Manoeuvres.Select(row => row.Kind));
        Assert.Equal((3, 0, 40), (plan.Manoeuvres[4].Leg, plan.Manoeuvres[4].PropellantKg, plan.Manoeuvres[4].TimeS));
    }

    [Fact]
    public void A_repeated_waypoint_only_adds_its_dwell()
    {
        var twice = Planner.Plan(Through(Air(0, 0, 10, dwellS: 2), Air(0, 0, 10, dwellS: 3), Home));
        Assert.Equal([Ascent, Hover, Hover, Descent], twice.Manoeuvres.Select(row => row.Kind));
        Assert.Equal(Planner.Plan(Through(Air(0, 0, 10, dwellS: 5), Home)).PropellantKg, twice.PropellantKg, 1e-9);
    }

    [Fact]
    public void A_small_tank_is_refused_with_where_it_runs_out() => Assert.Matches(
        @"needs at least 2\.05\d kg of propellant and the tank holds 1\.5 kg, which runs out before waypoint 5 ",
        Assert.Single(Planner.Plan(FlownBy(Reference.Vehicle with { PropellantKg = 1.5 })).Refusals));

    [Fact]
    public void An_empty_tank_is_refused() => Assert.Contains(
        "holds 0 kg, which runs out before waypoint 1",
        Assert.Single(Planner.Plan(FlownBy(Reference.Vehicle with { PropellantKg = 0 })).Refusals));

    [Fact]
    public void The_tank_must_also_hold_the_reserve_that_the_mission_states()
    {
        var mission = FlownBy(Reference.Vehicle with { PropellantKg = 2.2 });
        Assert.Contains("needs 2.05 kg of propellant and a reserve of 0.296 kg", Assert.Single(Planner.Plan(mission).Refusals));
        Assert.True(Planner.Plan(mission with { Limits = mission.Limits with { ReservePercent = 2 } }).IsFlyable);
    }

    [Fact]
    public void A_leg_that_no_tank_could_fly_is_refused_without_an_infinite_budget()
    {
        var plan = Planner.Plan(Through(Air(0, 0, 100_000), Home) with { Vehicle = Reference.Vehicle with { IspS = 10 } });
        Assert.Contains("the leg to waypoint 1 would burn nearly", Assert.Single(plan.Refusals));
        Assert.Empty(plan.Manoeuvres);
    }

    [Fact]
    public void A_plan_past_an_hour_is_refused() => Assert.Matches(
        @"lasts 36\d\d\.?\d? s and the limit is 3600 s",
        Assert.Single(Planner.Plan(Through(Land(9, 0, 0, dwellS: 3600), Home)).Refusals));
}
