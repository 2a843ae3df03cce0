using LunaFsw.Flight.Planning;
using LunaFsw.Missions;
using LunaFsw.Plant;
using LunaFsw.Signals;
using LunaFsw.Simulation;
using LunaFsw.Simulation.Output;
using LunaFsw.Simulation.Results;

namespace LunaFsw.Tests.Simulation;

public sealed class ReferenceSortieTests
{
    private static readonly Mission Mission = Examples.ReferenceSortie;
    private static readonly Lazy<FlightRecord> Nominal = new(() => Simulator.Fly(Mission, new()));

    public static TheoryData<ulong> Seeds => [.. Enumerable.Range(1, 20).Select(seed => (ulong)seed)];

    [Fact]
    public void It_lands_on_at_most_2_20_kg()
    {
        Nominal.Value.AssertFlownAsWritten();

        Assert.InRange(Nominal.Value.Summary.PropellantUsedKg, Nominal.Value.Plan.PropellantKg, 2.20);
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_dispersed_vehicle_lands_softly_near_the_pad(ulong seed)
    {
        var flight = Simulator.Fly(Mission, new(seed, Disperse: true));

        flight.AssertFlownAsWritten();
        Assert.InRange(flight.Summary.Touchdown!.MissM, 0, 25);
        var (truth, estimate) = (flight.Truth[^1], flight.Estimates[^1].Status);
        Assert.Equal(flight.Truth[0].MassKg - truth.MassKg, Mission.Vehicle.WetMassKg - estimate.MassKg, 0.13);
    }

    [Fact]
    public void Its_modes_come_in_order()
    {
        string[] names = [.. Nominal.Value.Summary.Events.Select(raised => raised.Name)];

        Assert.Equal("aligning armed flying landed", Sequence(names, "mode-"));
        Assert.Equal(
            "push coast hover push hold-speed brake hover push brake hover "
            + "push coast hover push hold-speed brake hover push brake final-descent off",
            Sequence(names, "thrust-"));
    }

    [Fact]
    public void No_valve_opens_before_launch_and_the_isolation_valve_opens_first()
    {
        var edges = Nominal.Value.ValveEdges;
        var firstMain = edges.First(edge => edge.Valve == Mission.Vehicle.MainIndex);

        Assert.Equal((Mission.Vehicle.IsolationIndex, true), (edges[0].Valve, edges[0].TS >= 0));
        Assert.True(firstMain.TS - edges[0].TS > Mission.Vehicle.IsolationValve.OpenDelayMs / 1000);
        Assert.All(edges.GroupBy(edge => edge.Valve), valve => Assert.False(valve.Last().Open));
    }

    [Fact]
    public void The_engines_true_thrust_is_learnt_in_the_first_climb()
    {
        var seed = (ulong)Enumerable.Range(1, 1000)
            .First(seed => VehicleDraw.For(Mission.Vehicle, (ulong)seed, disperse: true).Thrusters[0].ThrustError < -0.04);
        using var sortie = new Sortie(Mission, Planner.Plan(Mission), new(seed, Disperse: true));
        sortie.FlyUntil(status => status.ThrustMode == ThrustMode.Coast);

        var trueMps2 = 50 * (1 + sortie.World.Draw.Thrusters[0].ThrustError) / sortie.World.State.MassKg;
        var status = sortie.Computer.Status;
        Assert.NotEqual(trueMps2, 50 / status.MassKg, 0.02);
        Assert.Equal(trueMps2, status.MainThrustN / status.MassKg, 0.01);
    }

    [Fact]
    public void A_seed_gives_the_same_truth_to_the_byte_and_another_seed_does_not()
    {
        Assert.Equal(TruthOf(7), TruthOf(7));
        Assert.NotEqual(TruthOf(7), TruthOf(8));

        static string TruthOf(ulong seed)
        {
            using var text = new StringWriter();
            TruthCsv.Write(text, Simulator.Fly(Mission, new(seed, Disperse: true)).Truth);
            return text.ToString();
        }
    }

    [Fact]
    public void The_flight_core_and_the_drivers_allocate_nothing_from_arming_to_the_end()
    {
        using var sortie = new Sortie(Mission, Planner.Plan(Mission), new(Disperse: true));
        sortie.FlyUntil(status => status.Mode == FlightMode.Armed);

        Assert.Equal(0, sortie.BytesAllocatedOnBoardToTheEnd());
        Assert.Equal(Outcome.Landed, sortie.Referee.Summarise().Outcome);
    }

    private static string Sequence(string[] names, string prefix) =>
        string.Join(' ', names.Where(name => name.StartsWith(prefix, StringComparison.Ordinal)).Select(name => name[prefix.Length..]));
}
