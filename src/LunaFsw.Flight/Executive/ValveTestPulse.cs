using LunaFsw.Missions.Vehicles;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Executive;

/// <summary>
/// One pulse of one valve, on the pad. The main and isolation valves are in series and never open together here,
/// so the engine cannot light.
/// </summary>
internal sealed class ValveTestPulse(Vehicle vehicle, EventQueue events)
{
    /// <summary>Longer than any valve takes to shut.</summary>
    private const long RestUs = 500_000;

    private int _valve;
    private long _endsUs = -RestUs;

    public bool IsUnderWay => events.NowUs < _endsUs + RestUs;

    public ValveSet Wanted => events.NowUs < _endsUs ? ValveSet.Only(_valve) : ValveSet.AllClosed;

    public bool TryBegin(ValveTest test)
    {
        if (IsUnderWay || test.Valve < 0 || test.Valve >= vehicle.ValveCount
            || test.OpenMs < Math.Max(1, vehicle.TimingOf(test.Valve).MinOnMs) || test.OpenMs > ValveTest.LongestMs)
        {
            return false;
        }

        (_valve, _endsUs) = (test.Valve, events.NowUs + test.OpenMs * 1000L);
        events.Raise(EventKind.ValveTested, test.Valve, test.OpenMs);
        return true;
    }

    public void Stop() => _endsUs = Math.Min(_endsUs, events.NowUs);
}
