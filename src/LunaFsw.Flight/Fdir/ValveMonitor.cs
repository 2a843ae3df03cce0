using LunaFsw.Missions.Vehicles;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Fdir;

/// <summary>Finds stuck valves from the motion that the commands do not explain.</summary>
internal sealed class ValveMonitor(Vehicle vehicle, HealthBoard board)
{
    private readonly JetDiagnosis _jets = new(vehicle);
    private readonly MainValveDiagnosis _mainValve = new();
    private readonly int _main = vehicle.MainIndex;

    /// <summary>Only in free flight, where nothing but a thruster can push.</summary>
    public void Update(in Estimate estimate, ref ValveFaults faults)
    {
        ref readonly var propulsion = ref estimate.Propulsion;
        if (!propulsion.Residual.Measured)
        {
            return;
        }

        if (!_mainValve.IsStuckOpen)
        {
            // Judged by the file's thrust: the learnt one would grow to explain the push away.
            var (firedS, fullMps2) = (propulsion.FiredS.Span[_main], estimate.State.MainThrustN / estimate.State.MassKg);
            var ratedMps2 = fullMps2 / propulsion.ThrustScale;
            var surplusMps = propulsion.Residual.VelocityMps.Z + (fullMps2 - ratedMps2) * firedS;
            _mainValve.Update(surplusMps, propulsion.Residual.SpanS, firedS, ratedMps2);
            faults = faults with { IsMainStuckOpen = _mainValve.IsStuckOpen };
            board.Report(Condition.MainStuckOpen, _mainValve.IsStuckOpen);
        }

        // Until the engine's own torque is known, it could pass for a jet's.
        if (propulsion.KnowsMainTorque && _jets.Update(propulsion.Residual, propulsion.FiredS.Span, propulsion.Strength))
        {
            var open = _jets.StuckOpen < 0 ? ValveSet.AllClosed : ValveSet.Only(_jets.StuckOpen);
            faults = new(_jets.StuckClosed, open, faults.JetFindings + 1, faults.IsMainStuckOpen);
            board.Report(Condition.JetStuckClosed, _jets.StuckClosed.Any, _jets.LastClosed);
            board.Report(Condition.JetStuckOpen, open.Any, _jets.StuckOpen);
        }
    }
}
