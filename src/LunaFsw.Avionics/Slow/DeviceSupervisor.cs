using LunaFsw.Devices;
using Polly;
using Polly.CircuitBreaker;

namespace LunaFsw.Avionics.Slow;

/// <summary>Polls one device, and recovers it when it fails: a round of retries, and a back-off once rounds keep failing.</summary>
internal sealed class DeviceSupervisor(ISlowDevice device, WorkerClock clock)
{
    private readonly ResiliencePipeline _pipeline = new ResiliencePipelineBuilder { TimeProvider = clock }
        .AddCircuitBreaker(new()
        {
            ShouldHandle = new PredicateBuilder().Handle<DeviceException>(),
            MinimumThroughput = 2,
            FailureRatio = 0.5,
            SamplingDuration = TimeSpan.FromSeconds(30),
            BreakDuration = device.Backoff,
        })
        .AddRetry(new()
        {
            ShouldHandle = new PredicateBuilder().Handle<DeviceException>(),
            MaxRetryAttempts = 3,
            Delay = TimeSpan.FromMilliseconds(20),
            BackoffType = DelayBackoffType.Exponential,
        })
        .Build();

    private Task _recovery = Task.CompletedTask;
    private TimeSpan _backoffEnds;
    private volatile string? _problem;
    private volatile int _failures;
    private bool _works;

    /// <summary>Why the last round of recovery failed; null while the device works. For any thread.</summary>
    public string? Problem => _problem;

    /// <summary>How often the device has stopped working, or a round of recovery has failed. For any thread.</summary>
    public int Failures => _failures;

    public void Service()
    {
        if (!_recovery.IsCompleted || clock.Now < _backoffEnds)
        {
            return;
        }

        // Anything but a device's failure is a defect, and must not be lost with the task.
        _recovery.GetAwaiter().GetResult();
        if (device.Poll())
        {
            (_problem, _works) = (null, true);
        }
        else
        {
            (_failures, _works) = (_failures + (_works ? 1 : 0), false);
            clock.Run(static supervisor => ((DeviceSupervisor)supervisor!).BeginRecovery(), this);
        }
    }

    private void BeginRecovery() => _recovery = RecoverAsync();

    private async Task RecoverAsync()
    {
        var context = ResilienceContextPool.Shared.Get(continueOnCapturedContext: true);
        var outcome = await _pipeline.ExecuteOutcomeAsync(static (_, supervisor) => supervisor.AttemptAsync(), context, this);
        ResilienceContextPool.Shared.Return(context);
        switch (outcome.Exception)
        {
            case BrokenCircuitException broken:
                // Each refusal by the breaker allocates, so it is asked once a back-off.
                _backoffEnds = clock.Now + (broken.RetryAfter ?? device.Backoff);
                break;
            case DeviceException failure:
                (_problem, _failures) = (failure.Message, _failures + 1);
                break;
            default:
                outcome.ThrowIfException();
                break;
        }
    }

    private async ValueTask<Outcome<bool>> AttemptAsync()
    {
        // Not rethrown: each throw allocates a stack trace.
        var attempt = device.RecoverAsync(clock);
        await attempt.ConfigureAwait(ConfigureAwaitOptions.ContinueOnCapturedContext | ConfigureAwaitOptions.SuppressThrowing);
        return attempt.Exception?.InnerException switch
        {
            null => Outcome.FromResult(true),
            IOException error => Outcome.FromException<bool>(new DeviceException($"A sensor does not answer: {error.Message}", error)),
            var error => Outcome.FromException<bool>(error),
        };
    }
}
