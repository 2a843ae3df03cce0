using LunaFsw.Devices;

namespace LunaFsw.Avionics.Slow;

internal sealed class PolledPower(IPowerMonitor monitor) : ISlowDevice
{
    /// <summary>The chip reads 0 V from its reset until it has made both conversions, of 1.1 ms each.</summary>
    private static readonly TimeSpan FirstConversion = TimeSpan.FromMilliseconds(5);

    public Mailbox VoltageV { get; } = new();

    public Mailbox CurrentA { get; } = new();

    public TimeSpan Backoff => TimeSpan.FromSeconds(2);

    public bool Poll()
    {
        if (!monitor.TryRead(out var voltageV, out var currentA))
        {
            return false;
        }

        VoltageV.Post(voltageV);
        CurrentA.Post(currentA);
        return true;
    }

    public async Task RecoverAsync(TimeProvider clock)
    {
        monitor.BringUp();
        await Task.Delay(FirstConversion, clock);
        if (!Poll())
        {
            throw new DeviceException($"{monitor.Chip}: no reading after bring-up.");
        }
    }
}
