using LunaFsw.Flight.Vehicles;

namespace LunaFsw.Flight.Control;

/// <summary>
/// Turns a duty into pulses by keeping count of the impulse owed. At a steady duty up to a half, each pulse lasts the
/// minimum on time; above, each gap lasts the minimum off time. The debt swings evenly about zero, so it adds no lag.
/// </summary>
internal sealed class PulseModulator(ValveTimes times)
{
    private double _lostMs = times.LostPerPulseMs;
    private double _onMs = times.MinOnMs;
    private double _offMs = times.MinOffMs;
    private double _duty;
    private bool _wasOpen;

    /// <summary>Impulse asked for and not yet commanded, in milliseconds of full thrust.</summary>
    public double OwedMs { get; private set; }

    /// <summary>At half duty.</summary>
    public double PeriodMs => _onMs + _offMs;

    /// <param name="lossMs">What each pulse lacks, beyond what the valve's file explains.</param>
    /// <param name="pulseMs">How long pulses and gaps should be at half duty, if longer than the valve's minimum times.</param>
    public void Follow(double lossMs, double pulseMs) =>
        (_lostMs, _onMs, _offMs) = (times.LostPerPulseMs + lossMs, Math.Max(times.MinOnMs, pulseMs), Math.Max(times.MinOffMs, pulseMs));

    /// <param name="duty">The share of full thrust wanted from now on.</param>
    /// <param name="open">Whether the valve was commanded open over the time elapsed.</param>
    /// <returns>Whether it should be open now. The <see cref="ValveBank"/> may hold the edge back; the debt carries over.</returns>
    public bool Step(double duty, bool open, int elapsedMs)
    {
        var owedMs = OwedMs + (open ? _duty - 1 : _duty) * elapsedMs + (open && !_wasOpen ? _lostMs : 0);

        // A steady duty owes half of this at most. More would be wind-up from a demand that the valve cannot meet.
        var mostMs = _onMs + _offMs + Math.Abs(_lostMs);
        OwedMs = owedMs > mostMs ? mostMs : owedMs < -mostMs ? -mostMs : owedMs;
        (_duty, _wasOpen) = (duty, open);
        return open
            ? duty >= 1 || OwedMs > -_offMs * duty / 2
            : duty > 0 && OwedMs >= _onMs * (1 - duty) / 2;
    }

    /// <summary>Forgives the debt, so that nothing fires after a cut-off.</summary>
    public void Reset() => (OwedMs, _duty, _wasOpen) = (0, 0, false);
}
