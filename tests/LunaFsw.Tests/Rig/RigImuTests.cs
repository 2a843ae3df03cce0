using System.Runtime.InteropServices;
using LunaFsw.Devices;
using LunaFsw.Flight.Executive;
using LunaFsw.Flight.Planning;
using LunaFsw.Maths;
using LunaFsw.Missions;
using LunaFsw.Missions.Faults;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Plant.Emulators;
using LunaFsw.RigLink;
using LunaFsw.RigLink.Connectors;
using LunaFsw.RigLink.Protocol;
using LunaFsw.Signals;
using LunaFsw.Simulation;
using static LunaFsw.Tests.Plant.Bench;
using static LunaFsw.Tests.Rig.RunningRig;

namespace LunaFsw.Tests.Rig;

public sealed class RigImuTests
{
    private static readonly Vehicle AsBuilt = MissionReader.Load(Examples.PathOf("as-built-sortie.toml")).Vehicle;

    private static readonly Mission WithTwo = Hop with
    {
        Vehicle = Hop.Vehicle with { Imu2 = Hop.Vehicle.Imu with { Axes = ImuAxes.All.Last() }, AsBuilt = AsBuilt.AsBuilt },
    };

    [Fact]
    public void Lockstep_gives_the_simulators_samples_of_two_IMUs_as_built_through_a_dropout_and_a_stall()
    {
        Fault[] faults = [new(FaultKind.ImuDropout, -2.2, 0.15) { Target = "imu2" }, new(FaultKind.FrameStall, -1.8, 0.04)];
        var (options, linked, simulated) = (new SimulationOptions(7, Disperse: true) { Faults = faults }, new ImuTape(), new ImuTape());
        using var rig = new RunningRig(options, mission: WithTwo);
        using var computer = new LinkedComputer(rig.Address, WithTwo, recorder: linked);
        computer.FlyUntil(-1.5);
        using var sortie = new Sortie(WithTwo, Planner.Plan(WithTwo), options, recorder: simulated);
        while (simulated.Samples.Count < linked.Samples.Count)
        {
            sortie.RunFrame();
            sortie.Advance();
        }

        Assert.Equal(simulated.Samples, linked.Samples);
        Assert.Contains(linked.Samples, pair => pair is { First.SpanMs: 41, Second.SpanMs: 41 });
        Assert.InRange(linked.Samples.Skip(500).Count(pair => pair.Second == default), 149, 151);
    }

    [Theory]
    [InlineData(true, false)]
    [InlineData(false, true)]
    public void An_end_with_one_IMU_flies_with_an_end_that_has_two(bool rigHasTwo, bool computerHasTwo)
    {
        var tape = new ImuTape();
        using var rig = new RunningRig(mission: rigHasTwo ? WithTwo : Hop);
        using var computer = new LinkedComputer(rig.Address, computerHasTwo ? WithTwo : Hop, recorder: tape);
        computer.FlyUntil(-2.5);

        Assert.Equal((ImuStatus.Valid, ImuStatus.Missing), (tape.Samples[^1].First.Status, tape.Samples[^1].Second.Status));
    }

    [Theory]
    [InlineData(null)]
    [InlineData(1)]
    [InlineData(2)]
    public void Engineering_units_pass_unclipped_to_16_g_with_what_the_plant_says_it_has(int? imuCount)
    {
        var sensors = new SampledSensors(gaugeFullScaleBar: 40, imuCount: imuCount);
        double[] fields = [15.99 * 9.81, -1, 2, 34, -0.1, 0.2, double.NaN, 22, 18, 1, 31.5, 0, 0, -200, 0.3, 0, 0, double.NaN];
        var body = MemoryMarshal.AsBytes(fields.AsSpan(0, imuCount switch { null => 10, 1 => 11, _ => 18 }));

        Assert.False(sensors.TryTake(MessageKind.Samples, 1000, new(body[..^8]), out _));
        Assert.True(sensors.TryTake(MessageKind.Samples, 1000, new(body), out _));

        ImuSample[] samples = [.. sensors.Imus.Select(bus => new Icm42688(bus).Read())];
        Assert.Equal((ImuStatus.Valid, imuCount is null ? -1 : 31.5), (samples[0].Status, Math.Round(samples[0].TemperatureC ?? -1, 2)));
        AssertNear(new(15.99 * 9.81, -1, 2), samples[0].SpecificForceMps2, 0.0011);
        AssertNear(new(34, -0.1, 0.2), samples[0].RateRadps, 0.00012);
        Assert.Equal(
            imuCount == 2 ? [(ImuClipping.Accel, null)] : [], samples[1..].Select(second => (second.Clipping, second.TemperatureC)));
    }

    /// <summary>The first release's rig has only data registers. In real time there is no fetching a backlog.</summary>
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void With_no_FIFO_or_one_far_behind_each_step_still_brings_its_own_sample(bool hasFifo)
    {
        using var chip = new EmulatedIcm42688();
        new Icm42688(chip).BringUp(pause => Enumerable.Range(0, pause.Milliseconds).ToList().ForEach(_ => chip.Advance(default)));
        if (!hasFifo)
        {
            chip.Write([0x16, 0x00]);
            chip.Write([0x4B, 0x02]);
        }

        using var remote = new RemoteImu(bus: null!, RigPace.RealTime);
        var (driver, reply) = (new Icm42688(remote), new byte[RemoteImu.Burst.Length]);
        for (var ms = 1; ms < 40; ms++)
        {
            chip.Advance(new(Vec3.UnitZ * ms, Vec3.UnitX * ms));
            chip.TransferFullDuplex(RemoteImu.Burst, reply);
            remote.Take(ms * 1000, reply);
            var newest = ImuExtensions.Mean(driver.Drain(new ImuMeasurement[1]));

            Assert.Equal(ms, newest.SpecificForceMps2.Z, 0.003);
            Assert.Equal(ms < 35 ? ImuClipping.None : ImuClipping.Gyro, newest.Clipping);
        }
    }

    private sealed class ImuTape : IFrameRecorder
    {
        public List<(ImuSample First, ImuSample Second)> Samples { get; } = [];

        public void Record(in SensorFrame frame, ValveSet commanded, FlightComputer computer) => Samples.Add((frame.Imu, frame.Imu2));
    }
}
