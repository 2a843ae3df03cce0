using System.Device.Gpio;
using LunaFsw.Avionics;
using LunaFsw.Devices;
using LunaFsw.Missions;
using LunaFsw.Missions.Benches;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Onboard.Hosting;
using LunaFsw.Onboard.Linux;
using LunaFsw.Onboard.ValveTesting;
using LunaFsw.Onboard.Wiring;
using LunaFsw.Tests.Devices;

namespace LunaFsw.Tests.Onboard;

public sealed class ValveTesterTests : IDisposable
{
    private const int FirstLine = 16;
    private const int HeartbeatLine = 40;
    private const int SwitchLine = 41;

    private static readonly Vehicle Drone = VehicleReader.BuiltIn;
    private static readonly BenchValve[] Valves =
        [.. Drone.ValveNames.Select((name, i) => new BenchValve(name, FirstLine + i, false, false, default))];

    private readonly RecordingGpio _port = new();
    private readonly StopRequest _stop = new();
    private readonly BenchPins _pins;

    public ValveTesterTests() => _pins = new(_port, new(null, Valves, HeartbeatLine, new(SwitchLine, ActiveLow: false)));

    public void Dispose() => _pins.Dispose();

    [Fact]
    public void Each_valve_pulses_in_turn_on_its_own_line_and_the_heartbeat_runs()
    {
        var mostOpen = 0;
        var result = Run(new(Pulses: 2, OnMs: 150, OffMs: 250), [0, 3], _ => mostOpen = Math.Max(mostOpen, _port.HighPins.Count(IsValve)));

        Assert.Equal((null, 1), (result.Problem, mostOpen));
        Assert.Equal(
            [500.04, 650.04, 900.04, 1050.04, 1300.04, 1450.04, 1700.04, 1850.04], result.Trains.SelectMany(train => train.MeasuredMs));
        Assert.Equal([16, 16, 19, 19], _port.Driven.Where(level => level.High).Select(level => level.Pin).Where(IsValve));
        Assert.InRange(_port.Driven.Count(level => level == (HeartbeatLine, true)), 100, 2100);
        Assert.Empty(_port.HighPins);
    }

    [Fact]
    public void A_sweep_gives_each_duty_within_the_minimum_times() => Assert.All(Run(new(Sweep: true), [0], _ => { }).Trains, played =>
    {
        double[] spansMs = [.. played.MeasuredMs.Zip(played.MeasuredMs.Skip(1), (from, to) => Math.Round(to - from))];
        Assert.InRange(spansMs.Min(), Math.Min(Drone.Valves.MinOnMs, Drone.Valves.MinOffMs), 1000);
        var flowMs = spansMs.Where((_, edge) => edge % 2 == 0).Sum(onMs => onMs - Drone.Valves.OpenDelayMs + Drone.Valves.CloseDelayMs);
        Assert.Equal(played.Train.Duty!.Value, flowMs / 1000, 0.03);
    });

    [Theory]
    [InlineData("signal")]
    [InlineData("arming switch")]
    [InlineData("read back")]
    public void Whatever_cuts_a_pulse_short_closes_the_valve_and_is_named(string cause)
    {
        var result = Run(new(OnMs: 1000), [0], ms =>
        {
            if (ms == 600)
            {
                Assert.Contains(FirstLine, _port.HighPins);
                if (cause == "signal")
                {
                    _stop.Make(new(EndingKind.Stopped, cause));
                }
                else
                {
                    _port.Force(cause == "read back" ? FirstLine : SwitchLine, high: false);
                }
            }
        });

        Assert.Contains(cause, result.Problem);
        Assert.Single(result.Trains[0].MeasuredMs);
        Assert.Empty(_port.HighPins);
    }

    [Fact]
    public void Nothing_fires_while_the_arming_switch_is_open()
    {
        _port.Force(SwitchLine, high: false);
        Assert.Contains("arming switch", Run(new(), [0], _ => { }).Problem);
        Assert.DoesNotContain(_port.Driven, level => level.High);
    }

    [Theory]
    [InlineData(1, 1, 100, false, "--on-ms 1 is under the minimum")]
    [InlineData(1, 100, -5, false, "--off-ms -5 is under the minimum")]
    [InlineData(1, int.MaxValue, 100, false, "over the limit")]
    [InlineData(0, 100, 100, false, "--pulses 0")]
    [InlineData(1, 100, 100, true, "--sweep")]
    public void Bad_numbers_are_refused(int pulses, int onMs, int offMs, bool sweep, string said) =>
        Assert.Contains(said, Assert.Throws<InputException>(() => new ValveTestPlan(pulses, onMs, offMs, sweep).For(Drone, [0])).Message);

    private static bool IsValve(int pin) => pin < HeartbeatLine;

    private ValveTestResult Run(ValveTestPlan plan, int[] valves, Action<long> eachMs)
    {
        using var gpio = new GpioController(new ValveRouter(Valves, _pins, rig: null));
        using var driver = new ValveDriver(gpio, NumberedValves.Of(Drone));
        return new ValveTester(driver, Valves, _pins, new LateClock(eachMs), _stop).Run(plan.For(Drone, valves));
    }

    /// <summary>Always wakes 40 µs late.</summary>
    private sealed class LateClock(Action<long> eachMs) : MonotonicClock
    {
        private long _nowNs;

        public override long GetTimestamp() => _nowNs;

        public override void SleepUntil(long timestampNs) => eachMs((_nowNs = timestampNs + 40_000) / 1_000_000);
    }
}
