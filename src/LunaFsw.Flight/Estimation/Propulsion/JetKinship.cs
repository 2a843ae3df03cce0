using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Flight.Estimation.Propulsion;

/// <summary>
/// What the main engine's learnt timing says of the jets'. Valves of one kind are off their file alike. A jet that is ten times as
/// quick as the engine is taken to be off by a tenth as much.
/// </summary>
internal sealed class JetKinship
{
    private readonly double[] _ownLagsMs;

    public JetKinship(Vehicle vehicle)
    {
        double mainMs = ResponseMs(vehicle.MainValve, vehicle.MainLagMs), jetMs = ResponseMs(vehicle.JetValve, vehicle.JetLagMs);
        Share = jetMs < mainMs ? jetMs / mainMs : 1;
        _ownLagsMs = [.. vehicle.Thrusters.Select((_, index) => vehicle.LagMsOf(index) - Share * vehicle.MainLagMs)];

        static double ResponseMs(ValveTiming valve, double lagMs) => (valve.OpenDelayMs + valve.CloseDelayMs) / 2 + lagMs;
    }

    /// <summary>Of the main engine's departure from its file: what the jets have too.</summary>
    public double Share { get; }

    public double LagMs(int jet, in ThrustTiming main) => Share * main.LagMs + _ownLagsMs[jet];

    public ThrustTiming Timing(in ThrustTiming main, double lagMs) => new(lagMs, Share * main.DelayMs, Share * main.LossMs);
}
