using LunaFsw.Flight.Control;
using LunaFsw.Flight.Estimation.Propulsion;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Fdir;

/// <summary>Runs the valve diagnoses, and has the model, the steering and the throttle work round what they find.</summary>
internal sealed class ValveWatch(
    Vehicle vehicle, VehicleEstimator estimator, ThrusterModel thrusters, AttitudeController attitude, MainEngine engine, HealthBoard board)
{
    private readonly JetDiagnosis _jets = new(vehicle);
    private readonly MainValveDiagnosis _mainValve = new();
    private readonly int _main = vehicle.MainIndex;

    /// <summary>Only in free flight, where nothing but a thruster can push.</summary>
    public void Update()
    {
        if (!estimator.Residual.Measured)
        {
            return;
        }

        if (!_mainValve.IsStuckOpen)
        {
            WatchMain();
        }

        // Until the engine's own torque is known, it could pass for a jet's.
        if (estimator.Engine.KnowsTorque && _jets.Update(estimator.Residual, estimator.FiredS, estimator.Strength))
        {
            Reconfigure();
        }
    }

    private void WatchMain()
    {
        // Judged by the file's thrust: the learnt one would grow to explain the push away.
        var (firedS, ratedMps2) = (estimator.FiredS[_main], estimator.MainAccelerationMps2 / estimator.Engine.ThrustScale);
        var surplusMps = estimator.Residual.VelocityMps.Z + (estimator.MainAccelerationMps2 - ratedMps2) * firedS;
        _mainValve.Update(surplusMps, estimator.Residual.SpanS, firedS, ratedMps2);
        if (_mainValve.IsStuckOpen)
        {
            engine.ThrottleOnIsolationValve();
            estimator.Engine.ForgetPulses();
            board.Report(Condition.MainStuckOpen, true);
        }
    }

    private void Reconfigure()
    {
        var open = _jets.StuckOpen < 0 ? ValveSet.AllClosed : ValveSet.Only(_jets.StuckOpen);
        thrusters.StuckOpen = open;
        estimator.Explain(open);
        attitude.DoWithout(_jets.StuckClosed, open);
        board.Report(Condition.JetStuckClosed, _jets.StuckClosed.Any, _jets.LastClosed);
        board.Report(Condition.JetStuckOpen, open.Any, _jets.StuckOpen);
    }
}
