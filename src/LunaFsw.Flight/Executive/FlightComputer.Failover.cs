using LunaFsw.Flight.Control;
using LunaFsw.Flight.Estimation;
using LunaFsw.Flight.Guidance;
using LunaFsw.Signals;

namespace LunaFsw.Flight.Executive;

/// <summary>
/// What is done when a stage throws, or gives a number that is not finite. Its state can no longer be trusted, so a spare that has
/// never run takes over from the last sound values, and FDIR has the vehicle landed. See docs/faults.md.
/// </summary>
internal sealed partial class FlightComputer
{
    private Estimator? _spareEstimator;
    private RouteGuidance? _spareGuidance;
    private Controller? _spareController;
    private FlightStage _running;

    /// <summary>The first exception that was flown through, for the host to report.</summary>
    public Exception? Defect { get; private set; }

    /// <summary>If not, the exception goes to the host, which shuts every valve. On the pad that is the safe thing.</summary>
    private bool MayOutlastException => _running switch
    {
        FlightStage.Payload => _payload.IsWorking,
        _ when !_supervisor.HasLaunched => false,
        FlightStage.Estimation => _spareEstimator is not null,
        FlightStage.Fdir => _fdir.IsWhole,
        FlightStage.Guidance => _spareGuidance is not null,
        FlightStage.Control => _spareController is not null,
        _ => false,
    };

    /// <summary>On the pad the arming checks refuse the launch instead.</summary>
    private void FailOverInFlight(FlightStage stage)
    {
        if (_supervisor.HasLaunched)
        {
            FailOver(stage);
        }
    }

    private void FailOver(FlightStage stage)
    {
        switch (stage)
        {
            case FlightStage.Estimation when _spareEstimator is { } spare:
                spare.TakeOver(_estimator.Checkpoint, _supervisor.Orders, _controller.Commands.Open);
                (_estimator, _spareEstimator) = (spare, null);
                _fdir.Note(Condition.EstimateInvalid, stage);
                break;
            case FlightStage.Guidance when _spareGuidance is { } spare:
                if (!_controller.Commands.IsFinite)
                {
                    FailOver(FlightStage.Control);
                }

                spare.TakeOver(_guidance.Demand.LegIndex, _estimator.Estimate, _controller.Commands);
                (_guidance, _spareGuidance) = (spare, null);
                _fdir.Note(Condition.StageFailed, stage);
                break;
            case FlightStage.Control when _spareController is { } spare:
                spare.TakeOver();
                (_controller, _spareController) = (spare, null);
                _fdir.Note(Condition.StageFailed, stage);
                break;
            case FlightStage.Fdir:
                _fdir.KeepOnlyTheCourse();
                _fdir.Note(Condition.StageFailed, stage);
                break;
            case FlightStage.Payload:
                _payload.GiveUp();
                _fdir.Note(Condition.PayloadFailed, stage);
                break;
            default:
                _fdir.Note(Condition.SpareFailed, stage);
                break;
        }
    }
}
