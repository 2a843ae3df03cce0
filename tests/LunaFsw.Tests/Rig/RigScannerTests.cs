using LunaFsw.Flight.Planning;
using LunaFsw.Missions;
using LunaFsw.Missions.Faults;
using LunaFsw.RigLink;
using LunaFsw.RigLink.Connectors;
using LunaFsw.RigLink.Protocol;
using LunaFsw.Simulation;
using LunaFsw.Tests.Telemetry.Recording;

namespace LunaFsw.Tests.Rig;

public sealed class RigScannerTests
{
    [Theory]
    [InlineData("vlp-16")]
    [InlineData("ld19")]
    public void In_lockstep_the_driver_gives_the_simulators_scans_through_a_stall_and_a_dropout(string model)
    {
        const double UntilS = 1.5;
        var mission = MissionReader.Parse(ExplorerHop.Sources(model));
        var options = new SimulationOptions(3, Disperse: true)
        {
            Faults = [new(FaultKind.FrameStall, -5.9, 0.3), new(FaultKind.ScannerDropout, 0.5, 0.1)],
        };
        var (simulated, linked) = (new ScanTape(), new ScanTape());
        using var rig = new RunningRig(options, mission: mission);
        using var computer = new LinkedComputer(rig.Address, mission, recorder: linked);
        using var sortie = new Sortie(mission, Planner.Plan(mission), options, recorder: simulated);

        computer.FlyUntil(UntilS);
        do
        {
            sortie.RunFrame();
        }
        while (sortie.World.TimeUs < computer.Link.TimeUs && sortie.Advance());

        Assert.InRange(linked.HeardUs[^1] - sortie.Countdown.LaunchUs, 1_490_000, 1_500_000);
        Assert.True(linked.Echoes.Count > 2000);
        Assert.True(simulated.HeardUs.SequenceEqual(linked.HeardUs) && simulated.Echoes.SequenceEqual(linked.Echoes));
    }

    [Fact]
    public void A_rig_whose_vehicle_has_another_scanner_refuses()
    {
        using var rig = new RunningRig(mission: MissionReader.Parse(ExplorerHop.Sources("ld19")));

        var refusal = Assert.Throws<RigException>(() => new LinkedComputer(rig.Address, MissionReader.Parse(ExplorerHop.Sources())));

        Assert.Contains("in the scanner or camera", refusal.Message);
    }

    [Fact]
    public void Samples_may_end_with_the_scanners_datagrams_and_a_cut_one_delivers_none()
    {
        var port = new DatagramInbox();
        var (sensors, read) = (new SampledSensors(gaugeFullScaleBar: 40, port), new byte[10]);
        byte[] body = [.. new byte[80], 2, 0, 7, 8, 1, 0, 9];

        Assert.False(sensors.TryTake(MessageKind.Samples, 1000, new(body.AsSpan(..^1)), out _));
        Assert.True(sensors.TryTake(MessageKind.Samples, 1000, new(body.AsSpan(..80)), out _));
        Assert.True(sensors.TryTake(MessageKind.Samples, 1000, new(body), out _));
        Assert.Equal((2, 1, 0), (port.Read(read), port.Read(read), port.Read(read)));
    }
}
