using LunaFsw.Devices;
using LunaFsw.Missions.Benches;
using LunaFsw.Plant.Emulators;

namespace LunaFsw.Tests.Devices;

public sealed class GaugeTests
{
    [Theory]
    [InlineData(0.4, 0)]
    [InlineData(1.2, 24)]
    [InlineData(2.0, 48)]
    public void Four_to_twenty_milliamps_span_the_pressure_range(double inputV, double expectedBar)
    {
        using var chip = new EmulatedAds1115(() => inputV);
        var gauge = new Ads1115TankGauge(chip, fullScaleBar: 48);
        gauge.BringUp();

        Assert.True(gauge.TryRead(out var pressureBar));
        Assert.Equal(expectedBar, pressureBar, 0.005);
    }

    [Fact]
    public void A_broken_transducer_wire_is_no_reading_and_not_an_empty_tank()
    {
        using var chip = new EmulatedAds1115(() => 0);
        var gauge = new Ads1115TankGauge(chip, fullScaleBar: 48);
        gauge.BringUp();

        Assert.False(gauge.TryRead(out _));
    }

    [Theory]
    [InlineData("4-20mA", 150, 1, 3.0, 60.0)]
    [InlineData("4-20mA", 250, 0.5, 1.5, 30.5)]
    [InlineData("4-20mA", 250, 1, 0.85, null)]
    [InlineData("0.5-4.5V", 0, 1, 4.5, 60.0)]
    [InlineData("0.5-4.5V", 0, 0.5, 0.25, 1.0)]
    [InlineData("0.5-4.5V", 0, 0.5, 0.1, null)]
    [InlineData("1-5V", 0, 0.6, 1.8, 30.5)]
    [InlineData("0-5V", 0, 1, 5.0, 60.0)]
    [InlineData("0-5V", 0, 0.6, 0.0, 1.0)]
    [InlineData("0-10V", 0, 0.3, 1.5, 30.5)]
    public void Each_output_spans_its_own_range_and_shows_a_broken_wire_if_it_can(
        string output, double senseOhm, double divider, double inputV, double? expectedBar)
    {
        using var chip = new EmulatedAds1115(() => inputV);
        var part = new Transducer(
            TransducerOutput.All.Single(known => known.Name == output), senseOhm, divider, ZeroBar: 1, FullScaleBar: 60);
        var gauge = new Ads1115TankGauge(chip, fullScaleBar: 48, part);
        gauge.BringUp();

        Assert.Equal(expectedBar, gauge.TryRead(out var pressureBar) ? Math.Round(pressureBar, 2) : null);
        chip.BrownOut();
        Assert.False(gauge.TryRead(out _));
    }

    [Theory]
    [InlineData(0.0001, 500)]
    [InlineData(0.008, 10.2)]
    [InlineData(0.008, -6.5)]
    [InlineData(0.5, 0.1)]
    public void Any_shunt_reads_right(double shuntOhm, double busA)
    {
        using var chip = new EmulatedIna236(() => 18, () => busA, shuntOhm);
        var monitor = new Ina236PowerMonitor(chip, shuntOhm);
        monitor.BringUp();

        Assert.True(monitor.TryRead(out _, out var currentA));
        Assert.Equal(1, currentA / busA, 0.001);
    }

    [Theory]
    [InlineData(18, 6.5)]
    [InlineData(28, -2)]
    [InlineData(14, 20.4)]
    public void The_bus_reads_right_with_either_sign_of_current_and_after_a_brown_out(double busV, double busA)
    {
        using var chip = new EmulatedIna236(() => busV, () => busA);
        var monitor = new Ina236PowerMonitor(chip);
        monitor.BringUp();
        chip.BrownOut();

        Assert.True(monitor.TryRead(out var voltageV, out var currentA));
        Assert.Equal(busV, voltageV, 0.002);
        Assert.Equal(busA, currentA, 0.001);
    }

    [Fact]
    public void An_absent_chip_is_named()
    {
        using var adc = new EmulatedAds1115(() => 1) { IsConnected = false };
        using var ina = new EmulatedIna236(() => 18, () => 6) { IsConnected = false };

        Assert.StartsWith("ADS1115: ", Assert.Throws<DeviceException>(new Ads1115TankGauge(adc, 48).BringUp).Message);
        Assert.StartsWith("INA236: ", Assert.Throws<DeviceException>(new Ina236PowerMonitor(ina).BringUp).Message);
    }
}
