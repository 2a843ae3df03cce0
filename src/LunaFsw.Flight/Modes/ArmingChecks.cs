using LunaFsw.Flight.Executive;
using LunaFsw.Flight.Navigation;
using LunaFsw.Flight.Planning;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Modes;

/// <summary>What must hold from the arm command until launch.</summary>
internal sealed class ArmingChecks(FlightPlan plan, Navigator navigator, EventQueue events)
{
    /// <summary>Longer than a glitch that the flight would ride through.</summary>
    private const int MostSilenceMs = 500;

    /// <summary>Raises an event for each check that fails.</summary>
    public bool Pass() =>
        Require(plan.IsFlyable, ArmingCheck.Plan, 0)
        & Require(navigator.ImuSilentMs <= MostSilenceMs, ArmingCheck.ImuAlive, navigator.ImuSilentMs / 1000.0)
        & Require(navigator.AltimeterSilentMs <= MostSilenceMs, ArmingCheck.AltimeterAlive, navigator.AltimeterSilentMs / 1000.0);

    /// <summary>A sensor that died a moment before the launch command has not yet failed its check.</summary>
    public bool SensorsHeardSince(long timeUs) =>
        Math.Max(navigator.ImuSilentMs, navigator.AltimeterSilentMs) * 1000L < events.NowUs - timeUs;

    private bool Require(bool holds, ArmingCheck check, double measured)
    {
        if (!holds)
        {
            events.Raise(EventKind.ArmingCheckFailed, (int)check, measured);
        }

        return holds;
    }
}
