using System.Device.Gpio;
using LunaFsw.Devices;
using LunaFsw.Plant.Emulators;
using LunaFsw.Signals;

namespace LunaFsw.Tests.Devices;

public sealed class BrokenLineTests
{
    [Fact]
    public void A_line_that_stays_broken_is_tried_every_frame_without_allocating()
    {
        var port = new EmulatedGpio(2);
        using var gpio = new GpioController(port);
        var writer = new BreakableWriter(gpio);
        using var driver = new ValveDriver(gpio, [new(0, 0, 0), new(1, 0, 0)], writer);
        Assert.True(driver.TryApply(new(0b11), 0));
        writer.BrokenPin = 0;

        var (before, failures) = (GC.GetAllocatedBytesForCurrentThread(), 0);
        for (var ms = 1; ms <= 1000; ms++)
        {
            failures += driver.TryApply(ValveSet.AllClosed, ms * 1000) ? 0 : 1;
        }

        Assert.Equal((before, 1000, 0b01u), (GC.GetAllocatedBytesForCurrentThread(), failures, port.Levels));
        writer.BrokenPin = -1;
        Assert.Equal((true, 0u), (driver.TryApply(ValveSet.AllClosed, 1_001_000), port.Levels));
    }

    private sealed class BreakableWriter(GpioController gpio) : ILineWriter
    {
        public int BrokenPin { get; set; } = -1;

        public bool TryWrite(ReadOnlySpan<PinValuePair> writes)
        {
            for (; !writes.IsEmpty && writes[0].PinNumber != BrokenPin; writes = writes[1..])
            {
                gpio.Write(writes[..1]);
            }

            return writes.IsEmpty;
        }
    }
}
