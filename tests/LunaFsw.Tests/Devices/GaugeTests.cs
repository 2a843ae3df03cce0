using LunaFsw.Devices;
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
        var gauge = new TankGauge(chip, fullScaleBar: 48);
        gauge.BringUp();

        Assert.True(gauge.TryRead(out var pressureBar));
        Assert.Equal(expectedBar, pressureBar, 0.005);
    }

    [Fact]
    public void A_broken_transducer_wire_is_no_reading_and_not_an_empty_tank()
    {
        using var chip = new EmulatedAds1115(() => 0);
        var gauge = new TankGauge(chip, fullScaleBar: 48);
        gauge.BringUp();

        Assert.False(gauge.TryRead(out _));
    }

    [Theory]
    [InlineData(18, 6.5)]
    [InlineData(28, -2)]
    [InlineData(14, 20.4)]
    public void The_bus_reads_right_with_either_sign_of_current_and_after_a_brown_out(double busV, double busA)
    {
        using var chip = new EmulatedIna236(() => busV, () => busA);
        var monitor = new PowerMonitor(chip);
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

        Assert.StartsWith("ADS1115: ", Assert.Throws<DeviceException>(new TankGauge(adc, 48).BringUp).Message);
        Assert.StartsWith("INA236: ", Assert.Throws<DeviceException>(new PowerMonitor(ina).BringUp).Message);
    }
}
