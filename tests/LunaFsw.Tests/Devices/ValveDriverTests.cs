using System.Device.Gpio;
using CsCheck;
using LunaFsw.Devices;
using LunaFsw.Plant.Emulators;
using LunaFsw.Signals;

namespace LunaFsw.Tests.Devices;

public sealed class ValveDriverTests : IDisposable
{
    private static readonly ValveLine[] Lines = [new(12, 20_000, 30_000), new(13, 20_000, 30_000), new(16, 100_000, 100_000)];

    private readonly RecordingGpio _port = new();
    private readonly GpioController _gpio;

    public ValveDriverTests() => _gpio = new(_port);

    public void Dispose() => _gpio.Dispose();

    [Fact]
    public void No_line_goes_high_before_it_is_asked_to()
    {
        using var driver = new ValveDriver(_gpio, Lines);
        driver.Apply(ValveSet.AllClosed, 0);
        Assert.Equal([(12, false), (13, false), (16, false)], _port.Driven);

        _port.Driven.Clear();
        Assert.Equal(new(0b010), driver.Apply(new(0b1111_1010), 1000));
        Assert.Equal([(13, true)], _port.Driven);
    }

    [Fact]
    public void Dispose_drives_every_line_low_at_once_and_for_good()
    {
        var driver = new ValveDriver(_gpio, Lines);
        driver.Apply(new(0b111), 0);
        Assert.Equal([12, 13, 16], _port.HighPins);

        driver.Dispose();
        Assert.Throws<ObjectDisposedException>(() => driver.Apply(new(0b111), 1_000_000));
        Assert.Empty(_port.HighPins);
    }

    [Fact]
    public void An_active_low_valve_is_closed_by_a_high_line()
    {
        var driver = new ValveDriver(_gpio, [new(12, 0, 0, ActiveLow: true)]);
        driver.Apply(new(1), 0);
        driver.Dispose();
        Assert.Equal([(12, true), (12, false), (12, true)], _port.Driven);
    }

    [Fact]
    public void Every_edge_comes_as_soon_as_the_minimum_time_allows_and_no_sooner() => Gen.Select(
        Gen.Select(Gen.Int[0, 30], Gen.Int[0, 30]).Array[3],
        Gen.Select(Gen.UInt[0, 7], Gen.Int[1, 12_000]).Array[100]).Check(run =>
    {
        var (timesMs, commands) = run;
        var port = new RecordingGpio();
        using var gpio = new GpioController(port);
        ValveLine[] lines = [.. timesMs.Select((times, pin) => new ValveLine(pin, times.Item1 * 1000, times.Item2 * 1000))];
        using var driver = new ValveDriver(gpio, lines);
        var (before, nowUs) = (ValveSet.AllClosed, -50_000L);
        long[] edgesUs = [int.MinValue, int.MinValue, int.MinValue];
        foreach (var (bits, stepUs) in commands)
        {
            var wanted = new ValveSet(bits);
            var reported = driver.Apply(wanted, nowUs += stepUs);
            var pins = port.HighPins.Aggregate(ValveSet.AllClosed, (set, pin) => set.With(pin, true));
            Assert.Equal(pins, reported);
            foreach (var (pin, minOnUs, minOffUs, _) in lines)
            {
                var free = nowUs - edgesUs[pin] >= (before[pin] ? minOnUs : minOffUs);
                Assert.True(pins[pin] == (free ? wanted : before)[pin], $"Line {pin} is wrong at {nowUs} µs.");
                edgesUs[pin] = pins[pin] == before[pin] ? edgesUs[pin] : nowUs;
            }

            before = pins;
        }
    }, count: 100);

    [Fact]
    public void CloseAll_cuts_a_pulse_short_but_the_off_time_still_holds()
    {
        using var driver = new ValveDriver(_gpio, Lines);
        driver.Apply(new(1), 0);
        driver.CloseAll();
        Assert.Empty(_port.HighPins);

        Assert.False(driver.Apply(new(1), 50_000).Any);
        Assert.False(driver.Apply(new(1), 79_999).Any);
        Assert.True(driver.Apply(new(1), 80_000).Any);
    }

    [Fact]
    public void A_broken_line_does_not_keep_the_others_from_closing()
    {
        using var driver = new ValveDriver(_gpio, Lines);
        driver.Apply(new(0b111), 0);
        _port.BrokenPin = 12;

        var error = Assert.Throws<DeviceException>(() => driver.Apply(new(0b100), 20_000));
        Assert.Equal("Could not switch the valve on GPIO line 12: line is gone", error.Message);
        Assert.Equal([12, 16], _port.HighPins);

        Assert.Throws<DeviceException>(driver.CloseAll);
        Assert.Equal([12], _port.HighPins);

        _port.BrokenPin = null;
        driver.Apply(ValveSet.AllClosed, 21_000);
        Assert.Empty(_port.HighPins);
    }

    [Fact]
    public void A_failed_opening_is_not_made_up_for_once_nobody_wants_it()
    {
        using var driver = new ValveDriver(_gpio, Lines);
        _port.BrokenPin = 12;
        Assert.Throws<DeviceException>(() => driver.Apply(new(1), 0));

        _port.BrokenPin = null;
        driver.Apply(ValveSet.AllClosed, 1000);
        Assert.False(driver.Apply(ValveSet.AllClosed, 20_000).Any);
        Assert.DoesNotContain((12, true), _port.Driven);
    }

    [Fact]
    public void A_line_that_cannot_be_set_up_is_named_and_the_others_are_driven_low()
    {
        _port.BrokenPin = 13;
        var error = Assert.Throws<DeviceException>(() => new ValveDriver(_gpio, Lines));
        Assert.Contains("set up the valve on GPIO line 13", error.Message);
        Assert.Equal([(12, false), (16, false)], _port.Driven);
    }

    [Fact]
    public void Two_valves_cannot_share_a_line() => Assert.Contains(
        "line 12", Assert.Throws<ArgumentException>(() => new ValveDriver(_gpio, [Lines[0], Lines[1], Lines[0]])).Message);

    [Fact]
    public void All_32_lines_open_and_close_without_allocating()
    {
        var port = new EmulatedGpio(32);
        using var gpio = new GpioController(port);
        using var driver = new ValveDriver(gpio, [.. Enumerable.Range(0, 32).Select(pin => new ValveLine(pin, 0, 0))]);
        driver.CloseAll();

        var before = GC.GetAllocatedBytesForCurrentThread();
        driver.Apply(new(uint.MaxValue), 0);
        var opened = port.Levels;
        driver.CloseAll();
        Assert.Equal((0, uint.MaxValue, 0u), (GC.GetAllocatedBytesForCurrentThread() - before, opened, port.Levels));
    }
}
