using LunaFsw.Devices;

namespace LunaFsw.Avionics.Slow;

internal sealed class PolledTank(ITankGauge gauge) : ISlowDevice
{
    private static readonly TimeSpan FirstConversion = TimeSpan.FromMilliseconds(3);

    public Mailbox PressureBar { get; } = new();

    public TimeSpan Backoff => TimeSpan.FromSeconds(2);

    public bool Poll()
    {
        if (!gauge.TryRead(out var pressureBar))
        {
            return false;
        }

        PressureBar.Post(pressureBar);
        return true;
    }

    public async Task RecoverAsync(TimeProvider clock)
    {
        gauge.BringUp();
        await Task.Delay(FirstConversion, clock);
        if (!Poll())
        {
            throw new DeviceException($"{gauge.Chip}: no reading after bring-up; check the pressure transducer's wiring.");
        }
    }
}
