using LunaFsw.Avionics;
using LunaFsw.Signals;

namespace LunaFsw.Onboard.Hosting;

/// <summary>Carries out --arm and --launch, once each, at the times that a simulation does, and says how the flight has ended.</summary>
internal sealed class AutoOperator(Countdown countdown, bool arms, bool launches)
{
    /// <summary>The log goes on this long after the last touchdown.</summary>
    private const long StandUs = 3_000_000;

    private static readonly Ending Landed = new(EndingKind.Landed, "the mission is complete");
    private static readonly Ending Aborted = new(EndingKind.Unflown, "the mission was cut short");
    private static readonly Ending Refused = new(EndingKind.Unflown, "an arming check failed");

    private bool _hasArmed;
    private bool _hasLaunched;
    private long _endsUs = long.MaxValue;

    /// <summary>Null while the flight is still to come, or goes on.</summary>
    public Ending? Outcome { get; private set; }

    /// <summary>A command whose frame was missed goes in the next.</summary>
    public void Command(long timeUs, FlightMode mode, CommandQueue commands)
    {
        if (arms && !_hasArmed && timeUs >= Countdown.ArmUs)
        {
            _hasArmed = commands.TrySend(FlightCommand.Arm);
        }
        else if (launches && !_hasLaunched && timeUs >= countdown.LaunchUs && mode == FlightMode.Armed)
        {
            _hasLaunched = commands.TrySend(FlightCommand.Launch);
        }
    }

    public void Note(in FlightEvent raised)
    {
        // Whoever made the vehicle safe has called the launch off, and a later arm must not bring it back.
        _hasLaunched |= raised is { Kind: EventKind.ModeChanged, Subject: (int)FlightMode.Safe };
        if (Outcome is null && raised.Kind is EventKind.MissionComplete or EventKind.MissionAborted or EventKind.ArmingCheckFailed)
        {
            Outcome = raised.Kind switch { EventKind.MissionComplete => Landed, EventKind.MissionAborted => Aborted, _ => Refused };
            _endsUs = raised.TimeUs + StandUs;
        }
    }

    /// <summary>A run that was not told to arm has nothing to finish, and waits for a signal.</summary>
    public bool IsDoneAt(long timeUs) => arms && timeUs >= _endsUs;
}
