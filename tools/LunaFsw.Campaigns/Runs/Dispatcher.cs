using System.Runtime.ExceptionServices;
using LunaFsw.Campaigns.Storage;

namespace LunaFsw.Campaigns.Runs;

/// <summary>Hands the seeds that a journal lacks to worker threads, in order, and stores each result as it comes.</summary>
/// <param name="stored">Called after each, by one thread at a time.</param>
internal sealed class Dispatcher(Journal journal, Func<ulong, RunResult> fly, Action stored)
{
    public const int MaxJobs = 1024;

    private readonly object gate = new();
    private int next;
    private ExceptionDispatchInfo? failure;

    /// <param name="stop">Lets the flights under way finish, and starts no more.</param>
    public void Run(int jobs, CancellationToken stop)
    {
        Thread[] workers = [.. Enumerable.Range(0, Math.Min(jobs, journal.Size - journal.Count)).Select(_ => new Thread(() => Work(stop)))];
        Array.ForEach(workers, worker => worker.Start());
        Array.ForEach(workers, worker => worker.Join());
        failure?.Throw();
    }

    private void Work(CancellationToken stop)
    {
        try
        {
            while (Take(stop) is { } seed)
            {
                Store(fly(seed));
            }
        }
        catch (Exception cause)
        {
            lock (gate)
            {
                failure ??= ExceptionDispatchInfo.Capture(cause);
                Monitor.PulseAll(gate);
            }
        }
    }

    private ulong? Take(CancellationToken stop)
    {
        lock (gate)
        {
            while (next < journal.Size && failure is null && !stop.IsCancellationRequested)
            {
                if (journal.Has(next))
                {
                    next++;
                }
                else if (journal.HasRoomFor(next))
                {
                    return journal.FirstSeed + (ulong)next++;
                }
                else
                {
                    Monitor.Wait(gate);
                }
            }

            return null;
        }
    }

    private void Store(RunResult run)
    {
        lock (gate)
        {
            journal.Append(run);
            stored();
            Monitor.PulseAll(gate);
        }
    }
}
