using LunaFsw.Missions.Faults;
using LunaFsw.Plant.Emulators;
using LunaFsw.Signals;
using LunaFsw.Simulation;
using LunaFsw.Simulation.Results;

namespace LunaFsw.Tests.Avionics;

/// <summary>On the pad: launch is 10 s after power-on.</summary>
public sealed class RecoveryTests
{
    [Fact]
    public void Each_gauge_is_fresh_twenty_times_a_second()
    {
        using var tape = new FrameTape();
        tape.Run(100);
        var second = tape.Run(1000);

        Assert.Equal(20, second.Count(frame => frame.TankPressureBar.IsFresh));
        Assert.Equal(20, second.Count(frame => frame.BusVoltageV.IsFresh && frame.BusCurrentA.IsFresh));
    }

    [Fact]
    public void A_gauge_that_stops_answering_comes_back_and_the_other_never_misses()
    {
        using var tape = new FrameTape();
        var adc = tape.Sortie.World.Gauges.Tank;
        tape.Run(1000);
        adc.IsConnected = false;
        var silence = tape.Run(3000);
        adc.IsConnected = true;
        tape.Run(2100);

        Assert.DoesNotContain(silence, frame => frame.TankPressureBar.IsFresh);
        Assert.Equal(60, silence.Count(frame => frame.BusVoltageV.IsFresh));
        Assert.Equal(20, tape.Run(1000).Count(frame => frame.TankPressureBar.IsFresh));
    }

    [Fact]
    public void A_browned_out_converter_never_reads_as_an_empty_tank()
    {
        using var tape = new FrameTape();
        tape.Run(1000);
        tape.Sortie.World.Gauges.Tank.BrownOut();
        Reading[] readings = [.. tape.Run(1000).Select(frame => frame.TankPressureBar).Where(reading => reading.IsFresh)];

        Assert.Equal(20, readings.Length);
        Assert.All(readings, reading => Assert.Equal(1, reading.Value / Examples.ReferenceSortie.Vehicle.Feed.TankPressureBar, 0.02));
    }

    [Fact]
    public void A_browned_out_imu_is_back_at_the_right_scale_within_a_third_of_a_second()
    {
        using var tape = new FrameTape();
        tape.Run(1000);
        ((EmulatedIcm42688)tape.Sortie.World.Imu).BrownOut();
        var heard = tape.Run(1000).Where(HasImu).ToList();

        Assert.InRange(1000 - heard.Count, 262, 315);
        Assert.All(heard, frame => Assert.Equal(1.62, frame.Imu.SpecificForceMps2.Z, 0.2));
    }

    [Theory]
    [InlineData(100)]
    [InlineData(270)]
    [InlineData(3000)]
    public void An_imu_that_kept_its_settings_is_not_reset_and_misses_no_more_than_its_dropout(int ms)
    {
        using var tape = new FrameTape(new Fault(FaultKind.ImuDropout, -9, ms / 1000.0));
        tape.Run(100);

        Assert.Equal(ms, tape.Run(5000).Count(frame => !HasImu(frame)));
    }

    [Fact]
    public void An_imu_absent_at_power_on_is_brought_up_when_it_appears_and_the_same_way_each_time()
    {
        using FrameTape tape = new(new Fault(FaultKind.ImuDropout, -20, 12)), twin = new(new Fault(FaultKind.ImuDropout, -20, 12));
        var frames = tape.Run(4000);

        Assert.InRange(frames.FindIndex(HasImu), 2062, 2700);
        Assert.Equal(frames, twin.Run(4000));
    }

    [Theory]
    [InlineData(nameof(FaultKind.ImuDropout))]
    [InlineData(nameof(FaultKind.ImuStuck))]
    [InlineData(nameof(FaultKind.AltimeterDropout))]
    public void A_sensor_dead_from_power_on_ends_in_a_refusal(string kind)
    {
        var flight = Simulator.Fly(Examples.ReferenceSortie, new() { Faults = [new(Enum.Parse<FaultKind>(kind), -1000)] });

        Assert.Equal(Outcome.Refused, flight.Summary.Outcome);
        Assert.Empty(flight.ValveEdges);
    }

    [Fact]
    public void Trying_to_recover_a_dead_imu_allocates_little()
    {
        using var tape = new FrameTape(new Fault(FaultKind.ImuDropout, -9));
        tape.Run(3000);
        var before = GC.GetAllocatedBytesForCurrentThread();
        for (var ms = 0; ms < 5000; ms++)
        {
            tape.Sortie.RunFrame();
            tape.Sortie.World.Step();
        }

        var bytesPerS = (GC.GetAllocatedBytesForCurrentThread() - before) / 5;
        Assert.InRange(bytesPerS, 0, 32_000);
    }

    private static bool HasImu(SensorFrame frame) => frame.Imu.Status != ImuStatus.Missing;
}
