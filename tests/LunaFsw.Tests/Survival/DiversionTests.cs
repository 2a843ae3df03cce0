using LunaFsw.Missions;
using LunaFsw.Missions.Faults;
using LunaFsw.Simulation;
using LunaFsw.Simulation.Results;
using static LunaFsw.Tests.Simulation.Flights;

namespace LunaFsw.Tests.Survival;

public sealed class DiversionTests
{
    private static readonly Mission Reference = Examples.ReferenceSortie;

    /// <summary>Armed with no reserve, and 2 % over its plan: enough to start, and not to finish.</summary>
    private static readonly Mission Thin = Reference with
    {
        Limits = Reference.Limits with { ReservePercent = 0 },
        Vehicle = Reference.Vehicle with { PropellantKg = 2.2 },
    };

    private static readonly Mission ToTheFloor = Reference with
    {
        Waypoints = [At(200, 0, 20), LandAt(200, 0, -107, waitS: 40), At(200, 0, 20), LandAt(0, 0)],
    };

    [Fact]
    public void With_too_little_to_finish_it_turns_back_while_it_can() =>
        new Timeline(Thin, 1).Within(120, "propellant-short").Within(0.02, "divert-return").Never("propellant-critical").EndsAtHome();

    [Fact]
    public void With_too_little_to_get_home_it_lands_short()
    {
        var mission = Reference with { Vehicle = Reference.Vehicle with { PropellantKg = 2.4 } };
        Fault[] faults = [new(FaultKind.ValveStuckOpen, 66, Target: "acs5"), new(FaultKind.ThrustLoss, 66, Target: "main", Value: 0.4)];

        new Timeline(mission, 1, faults)
            .Within(1, "divert-return").Within(40, "propellant-critical").Within(0.02, "divert-land-now").Ends(Outcome.Aborted);
    }

    [Fact]
    public void With_too_little_thrust_to_climb_out_it_lands_on_the_floor_of_the_pit()
    {
        var flight = new Timeline(Reference, 1, new Fault(FaultKind.ThrustLoss, 63, Target: "main", Value: 0.55));

        flight.Within(1.5, "engine-failing").Within(0.02, "divert-land-now").Ends(Outcome.Aborted);
        Assert.Equal(-107, flight.Flight.Truth[^1].PositionM.Z, 0.1);
    }

    [Fact]
    public void A_fault_that_passes_while_it_stands_in_the_pit_changes_nothing() =>
        new Timeline(ToTheFloor, 1, new Fault(FaultKind.BatterySag, 75, ForS: 1, Value: 14))
            .Within(0.7, "battery-low").Within(3, "battery-low-cleared").Ends(Outcome.Landed);

    [Fact]
    public void One_that_stays_sends_it_home_when_the_wait_is_over() =>
        new Timeline(ToTheFloor, 1, new Fault(FaultKind.BatterySag, 75, Value: 14))
            .Within(0.7, "battery-low").Within(40, "mode-flying").Within(0.1, "divert-return").EndsAtHome();

    [Theory]
    [InlineData("main", -1)]
    [InlineData("isolation", 75)]
    public void An_engine_that_does_not_light_is_shut_for_good(string valve, double atS)
    {
        var flight = new Timeline(ToTheFloor, 1, new Fault(FaultKind.ValveStuckClosed, atS, Target: valve));

        flight.Within(40, "mode-flying").Within(3.1, "no-lift-off").Within(0.05, "mission-aborted").Ends(Outcome.Aborted);
        Assert.DoesNotContain(flight.Flight.ValveEdges, edge => edge.TS > flight.NowS + 0.1);
    }

    [Fact]
    public void A_side_jet_stuck_open_is_held_whatever_the_missions_tilt_limit()
    {
        var gentle = new Mission("Gentle", Reference.Vehicle, new(1.62), new(TiltDeg: 5), [At(0, 0, 15), At(40, 0, 15), LandAt(40, 0)]);

        new Timeline(gentle, 1, new Fault(FaultKind.ValveStuckOpen, 12, Target: "acs5")).Within(1, "divert-return").EndsAtHome();
    }

    [Theory]
    [InlineData("mare-tranquillitatis.toml")]
    [InlineData("marius-hills.toml")]
    public void Other_missions_abort_safely_from_anywhere(string fileName)
    {
        var mission = Examples.Load(fileName);
        for (var atS = 3; atS < 125; atS += 13)
        {
            var fault = new Fault(FaultKind.ValveStuckOpen, atS, Target: atS % 3 == 0 ? "main" : $"acs{atS % 8 + 1}");
            var flight = Simulator.Summarise(mission, new((ulong)atS, Disperse: true) { Faults = [fault] });

            Assert.True(flight.Outcome is Outcome.Aborted or Outcome.Landed, $"{fault}: {flight.Reason}");
        }
    }
}
