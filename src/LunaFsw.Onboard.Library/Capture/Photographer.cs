using System.Collections.Concurrent;
using System.Diagnostics;
using LunaFsw.Devices;
using LunaFsw.Telemetry.Pictures;

namespace LunaFsw.Onboard.Capture;

/// <summary>Takes a picture at each trigger and stores it when its note comes. It starts the camera program again if that fails.</summary>
internal sealed class Photographer(StillCamera camera, PictureStore store, TimeSpan signalAfter, Action<string> warn)
{
    private static readonly TimeSpan WatchPeriod = TimeSpan.FromMilliseconds(100), RetryPeriod = TimeSpan.FromSeconds(10);

    /// <summary>Later than this, the exposure may well have missed the LED.</summary>
    private static readonly TimeSpan Tolerance = TimeSpan.FromMilliseconds(20);

    private readonly Dictionary<int, string> _awaitingNotes = [];

    /// <summary>The last start of the program, unless it has given a picture since.</summary>
    private long? _startedAt;
    private bool _hasWarnedOfStart;
    private long _readyAt;

    /// <summary>Until the orders end.</summary>
    public void Run(BlockingCollection<CaptureOrder> orders)
    {
        while (!orders.IsCompleted)
        {
            if (!camera.IsRunning && (_startedAt is not { } startedAt || Stopwatch.GetElapsedTime(startedAt) > RetryPeriod))
            {
                Start();
            }

            if (orders.TryTake(out var order, WatchPeriod) && FailureOf(() => Obey(order)) is { } failure)
            {
                warn($"picture {Math.Max(order.Trigger, order.Note.Number)} is lost: {failure}");
            }
        }
    }

    private static string? FailureOf(Action action)
    {
        try
        {
            action();
            return null;
        }
        catch (Exception failure) when (failure is DeviceException or IOException or UnauthorizedAccessException)
        {
            return failure.Message;
        }
    }

    private void Start()
    {
        var failure = FailureOf(camera.Start);
        if (failure is not null && !_hasWarnedOfStart)
        {
            warn(failure);
        }

        (_hasWarnedOfStart, _startedAt) = (failure is not null, _readyAt = Stopwatch.GetTimestamp());
    }

    private void Obey(CaptureOrder order)
    {
        if (order.Trigger > 0)
        {
            Take(order.Trigger, order.SentAt);
        }
        else if (_awaitingNotes.Remove(order.Note.Number, out var file))
        {
            store.Adopt(order.Note, PictureFormat.Jpg, file);
        }
    }

    private void Take(int number, long triggeredAt)
    {
        // Taken now, it would be dark, and would not show what its note says.
        if (Stopwatch.GetElapsedTime(triggeredAt, _readyAt) > signalAfter)
        {
            throw new DeviceException("the camera was still busy, or starting");
        }

        Thread.Sleep(TimeSpan.FromTicks(Math.Max(0, (signalAfter - Stopwatch.GetElapsedTime(triggeredAt)).Ticks)));
        var late = Stopwatch.GetElapsedTime(triggeredAt) - signalAfter;
        var shot = camera.Take();
        (_startedAt, _readyAt) = (null, Stopwatch.GetTimestamp());
        if (late > Tolerance)
        {
            warn($"picture {number} was asked for {late.TotalMilliseconds:F0} ms late");
        }

        var draft = store.PathOf(number, PictureFormat.Jpg) + PictureStore.DraftExtension;
        Directory.CreateDirectory(store.Path);
        File.Move(shot, draft, overwrite: true);
        using var file = File.OpenHandle(draft, access: FileAccess.Write);
        RandomAccess.FlushToDisk(file);
        _awaitingNotes[number] = draft;
    }
}
