using LunaFsw.Signals;

namespace LunaFsw.Flight.Executive;

/// <summary>Backs up the touchdown detector: a final descent that has stopped sinking at the measured ground has landed.</summary>
internal sealed class StalledDescent(double sinkSpeedMps)
{
    /// <summary>With three sigma. A drop from here harms no vehicle, should it be hovering after all.</summary>
    private const double MostHeightM = 0.25;

    /// <summary>Longer than the detector takes, or than any engine does to resume the descent after a bounce.</summary>
    private const double StalledS = 3;

    private double _stalledS;

    /// <summary>Every control period in the air.</summary>
    public bool HasLanded(in VehicleState state, ThrustMode mode)
    {
        var isStalled = mode == ThrustMode.FinalDescent && state.VelocityMps.Z > -sinkSpeedMps / 2
            && Math.Abs(state.HeightAboveGroundM) + 3 * state.GroundSigmaM < MostHeightM;
        _stalledS = isStalled ? _stalledS + Periods.ControlS : 0;
        return _stalledS > StalledS;
    }
}
