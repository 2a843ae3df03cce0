using LunaFsw.Signals;

namespace LunaFsw.Flight.Guidance;

/// <summary>Where the vehicle is along its leg. Distances and speeds are those it will have once a slew begun now is done.</summary>
/// <param name="RemainingM">To the waypoint or, on a landing, to the top of the final descent.</param>
/// <param name="BrakingDistanceM">With thrust in reserve.</param>
/// <param name="ArrivalSpeedMps">From here down, the hover or final descent can do the rest.</param>
/// <param name="BrakesByGravity">The leg is a climb that ends with the engine off.</param>
internal readonly record struct LegProgress(
    double RemainingM,
    double SpeedMps,
    double BrakingDistanceM,
    bool AtSpeedLimit,
    double ArrivalSpeedMps,
    bool BrakesByGravity,
    bool Lands);

/// <summary>Push, hold the speed limit, coast or brake, then hover or descend. Each switch latches.</summary>
internal sealed class ThrustModeMachine(EventQueue events)
{
    /// <summary>With this much further to go than was thought, a final descent would waste propellant.</summary>
    private const double GroundFellAwayM = 3;

    public ThrustMode Mode { get; private set; }

    public static ThrustMode Next(ThrustMode mode, in LegProgress leg) => mode switch
    {
        ThrustMode.Push or ThrustMode.HoldSpeed when leg.RemainingM <= leg.BrakingDistanceM =>
            leg.BrakesByGravity ? ThrustMode.Coast : ThrustMode.Brake,
        ThrustMode.Push when leg.AtSpeedLimit => ThrustMode.HoldSpeed,
        ThrustMode.Coast or ThrustMode.Brake when leg.SpeedMps <= leg.ArrivalSpeedMps =>
            leg.Lands ? ThrustMode.FinalDescent : ThrustMode.Hover,
        ThrustMode.FinalDescent when leg.RemainingM > leg.BrakingDistanceM + GroundFellAwayM => ThrustMode.Push,
        ThrustMode.Brake when leg.Lands && leg.RemainingM > 2 * leg.BrakingDistanceM + GroundFellAwayM => ThrustMode.Push,
        _ => mode,
    };

    public void Update(in LegProgress leg) => Enter(Next(Mode, leg));

    public void Enter(ThrustMode mode)
    {
        if (mode != Mode)
        {
            Mode = mode;
            events.Raise(EventKind.ThrustModeChanged, (int)mode);
        }
    }
}
