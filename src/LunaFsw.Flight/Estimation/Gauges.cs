using LunaFsw.Signals;

namespace LunaFsw.Flight.Estimation;

/// <summary>The last reading of a slow sensor, and when it came.</summary>
internal readonly record struct Gauge(double Value, long HeardUs)
{
    /// <summary>Longer than one read of a hung I2C bus.</summary>
    public const long StaleUs = 1_500_000;

    public static Gauge Unheard => new(0, long.MinValue / 2);

    public bool IsStaleAt(long timeUs) => timeUs - HeardUs > StaleUs;
}

/// <summary>Keeps what single frames bring until a slower task looks at it.</summary>
internal sealed class Gauges
{
    private HostTrouble _trouble;

    public Gauge TankBar { get; private set; } = Gauge.Unheard;

    public Gauge BusV { get; private set; } = Gauge.Unheard;

    public bool HasTank { get; private set; } = true;

    public bool HasBus { get; private set; } = true;

    /// <summary>Since its last packet; zero for a scanner that the bench does not have.</summary>
    public long ScannerSilentMs { get; private set; }

    /// <param name="elapsedMs">More than 1 after a stall, which counts as an overrun.</param>
    public void Note(in SensorFrame frame, int elapsedMs)
    {
        _trouble |= elapsedMs > 1 ? frame.Trouble | HostTrouble.Overrun : frame.Trouble;
        (HasTank, HasBus) = ((frame.Absent & AbsentGauges.Tank) == 0, (frame.Absent & AbsentGauges.Power) == 0);
        ScannerSilentMs = frame.IsScannerHeard || (frame.Absent & AbsentGauges.Scanner) != 0 ? 0 : ScannerSilentMs + elapsedMs;
        if (frame.TankPressureBar.IsFresh)
        {
            TankBar = new(frame.TankPressureBar.Value, frame.TimeUs);
        }

        if (frame.BusVoltageV.IsFresh)
        {
            BusV = new(frame.BusVoltageV.Value, frame.TimeUs);
        }
    }

    /// <summary>All since the last call.</summary>
    public HostTrouble TakeTrouble()
    {
        (var trouble, _trouble) = (_trouble, HostTrouble.None);
        return trouble;
    }
}
