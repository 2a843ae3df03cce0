using LunaFsw.Flight.Planning;
using LunaFsw.Power;
using LunaFsw.Simulation;
using LunaFsw.Simulation.Results;
using LunaFsw.Studies.Power;
using LunaFsw.Tests.Survival;
using static LunaFsw.Tests.Studies.Power.PowerSamples;

namespace LunaFsw.Tests.Studies.Power;

/// <summary>The plant's battery, as the flight software's gauge reads it.</summary>
public sealed class BatteryFlightTests
{
    /// <summary>The simulator launches a second after the alignment ends.</summary>
    private const double PadS = 61;

    /// <summary>What this flawless vehicle's jets burn. The study's own guess suits one as built, whose jets burn twice as much.</summary>
    private const double JetPercent = 2.5;

    [Theory]
    [InlineData("")]
    [InlineData("[battery]\ncell = 'lo26sx'\nseries = 7\nparallel = 2\ntemperature_c = -10\ncharge_percent = 60")]
    [InlineData("[battery]\ncell = 'ag-zn'\ntemperature_c = 5\n[loads]\nother_w = 60\nmain_valve_w = 30\nefficiency_percent = 75")]
    public void A_flight_draws_the_energy_and_holds_the_voltage_that_were_predicted(string tables)
    {
        var mission = SortieWith(tables);
        var flight = Simulator.Fly(mission, new(1, Disperse: true));
        var budget = PowerStudy.Solve(new() { Mission = new(mission), PadTimeS = PadS, JetPropellantPercent = JetPercent });
        var (planS, flownS) = (budget.Timeline[^1].TimeS, flight.Summary.FlightTimeS);
        Assert.Equal(Outcome.Landed, flight.Summary.Outcome);

        // A real flight takes 5 % longer than its plan.
        var readings = flight.Gauges.Where(row => row.TS >= -60 && row.TS <= flownS).Select(row => row.Values).ToArray();
        var drawnWh = readings.Average(read => read.BusVoltageV * read.BusCurrentA) * (PadS + flownS) / 3600;
        Assert.InRange(drawnWh / budget.BatteryEnergyWh, 1, 1.06);

        // On the pad the load is known. In flight the jets' part of it is a mean, which is worth up to 3 % of the sag.
        var sagV = Discharge.Of(mission.Vehicle).OpenCircuitV - budget.Timeline[^1].BusV;
        foreach (var (fromS, toS, withinV) in new[] { (-60, -50, 0.005), (-10, -1, 0.005), (0, planS, 0.03 * sagV) })
        {
            Assert.Equal(
                budget.Timeline.Where(at => at.TimeS > fromS && at.TimeS < toS).Average(at => at.BusV),
                flight.Gauges.Where(row => row.TS > fromS && row.TS < toS).Average(row => row.Values.BusVoltageV),
                withinV);
        }
    }

    [Fact]
    public void The_LED_flashes_as_often_and_sags_the_bus_as_far_as_was_predicted()
    {
        var mission = Examples.Load("power/panorama.toml");
        mission = mission with { Vehicle = mission.Vehicle with { Scanner = null } };
        var (budget, litMs, litV) = (Solve(mission, PadS), 0, 0.0);
        using var sortie = new Sortie(mission, Planner.Plan(mission), new());
        do
        {
            sortie.RunFrame();
            (litMs, litV) = sortie.World.IsLedLit ? (litMs + 1, litV + sortie.World.Bus.BusV) : (litMs, litV);
        }
        while (sortie.Advance());

        Assert.Equal(budget.Loads.Single(load => load.Name == "LED").OnTimeS, litMs / 1000.0, 0.021);
        Assert.Equal(budget.Timeline.Where(at => at.LoadW > budget.EquipmentW).Average(at => at.BusV), litV / litMs, 0.1);
    }

    [Theory]
    [InlineData("cell = 'li-so2'\ncharge_percent = 5")]
    [InlineData("cell = 'li-cfx-c'")]
    [InlineData("cell = 'li-so2'\nseries = 8")]
    public void A_pack_that_is_flat_too_weak_or_too_tall_does_not_launch(string keys)
    {
        var mission = SortieWith($"[battery]\n{keys}");
        var summary = Simulator.Fly(mission, new()).Summary;

        Assert.Equal(Outcome.Refused, summary.Outcome);
        Assert.Contains("Arming check bus-voltage failed", summary.Reason);
        Assert.NotNull(Solve(mission).OwnPack!.Shortfall);
    }

    [Fact]
    public void A_pack_that_runs_flat_on_the_way_turns_the_vehicle_back_when_it_was_predicted_to()
    {
        var mission = SortieWith("[battery]\ncell = 'li-so2'\ncharge_percent = 10.2");
        var lowS = Solve(mission, PadS).Timeline.First(at => at.BusV < 15.5).TimeS;
        var flight = new Timeline(mission, 1).Within(lowS + 8, "battery-low");

        Assert.InRange(flight.NowS, lowS - 3, 100);
        flight.Within(0.02, "divert-return").EndsAtHome();
    }

    [Theory]
    [InlineData("nominal_v = 5")]
    [InlineData("nominal_v = 48\nlow_v = 0.001")]
    [InlineData("low_v = 17.9")]
    public void A_file_that_names_no_cell_is_never_stopped_by_its_battery(string keys) =>
        Assert.Equal(Outcome.Landed, Simulator.Fly(SortieWith($"[battery]\n{keys}"), new()).Summary.Outcome);
}
