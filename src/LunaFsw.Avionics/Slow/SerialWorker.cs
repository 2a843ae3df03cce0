using LunaFsw.Devices.Linux;
using LunaFsw.Signals;
using Polly;

namespace LunaFsw.Avionics.Slow;

/// <summary>
/// A serial port as the control thread sees it. A thread of its own reads the line, and reopens it when it has been unplugged.
/// Neither thread allocates, and <see cref="Read"/> makes no system call.
/// </summary>
internal sealed class SerialWorker : PortStream
{
    /// <summary>How soon the thread notices that it is to stop.</summary>
    private const int WaitMs = 50;

    /// <summary>Between attempts to reopen. An adapter takes some tenths of a second to get its name and permissions.</summary>
    private const int RetryMs = 100;

    /// <summary>What a terminal's line discipline holds.</summary>
    private const int ChunkBytes = 4096;

    /// <summary>Even a line that never falls silent has its bytes passed on.</summary>
    private const int MostChunks = 256;

    private readonly ISerialLine _line;
    private readonly ByteRelay _relay = new();
    private readonly byte[] _held = new byte[ByteRelay.MostBytes + ChunkBytes];
    private readonly ResiliencePipeline<bool> _reopening;
    private readonly ResilienceContext _context = ResilienceContextPool.Shared.Get();
    private readonly Func<ResilienceContext, bool> _attempt;
    private readonly Thread _thread;
    private volatile bool _isStopping;
    private volatile bool _isLost;
    private volatile int _losses;
    private volatile Exception? _defect;
    private int _lossesReported;

    /// <param name="line">Open, and the worker's from now on. The thread inherits the caller's priority and core.</param>
    public SerialWorker(ISerialLine line)
    {
        (_line, _attempt) = (line, _ => line.TryReopen());

        // A failure is a result and the pause is a sleep, because an exception and Polly's own delay would both allocate.
        _reopening = new ResiliencePipelineBuilder<bool>().AddRetry(new()
        {
            ShouldHandle = attempt => new(attempt.Outcome is { Exception: null, Result: false } && !_isStopping),
            MaxRetryAttempts = int.MaxValue,
            Delay = TimeSpan.Zero,
            OnRetry = _ =>
            {
                Thread.Sleep(RetryMs);
                return default;
            },
        }).Build();

        // The pipeline's first run allocates, so it is made now, on a line that is open.
        _reopening.Execute(_attempt, _context);
        _thread = new(Run) { Name = "serial", IsBackground = true };
        _thread.Start();
    }

    /// <summary>How often the port has gone. For any thread.</summary>
    public int Losses => _losses;

    /// <summary>What ended the thread, after which the port stays lost. For any thread.</summary>
    public Exception? Defect => _defect;

    /// <summary>Whether the port is gone, or has been since the last call, however briefly. For the thread that reads.</summary>
    public bool TakeLoss()
    {
        (var told, _lossesReported) = (_lossesReported, _losses);
        return _isLost || told != _lossesReported;
    }

    public override int Read(Span<byte> buffer) => _relay.Take(buffer);

    protected override void Dispose(bool disposing)
    {
        // The thread closes the line. A driver that hangs in the kernel must not keep the program from ending.
        _isStopping = true;
        _thread.Join(TimeSpan.FromSeconds(2));
        base.Dispose(disposing);
    }

    private void Run()
    {
        try
        {
            while (!_isStopping)
            {
                _line.Wait(WaitMs);
                PassOn();
                if (!_line.IsOpen)
                {
                    Reopen();
                }
            }
        }
        catch (Exception defect)
        {
            // Left uncaught, it would end the process with the valves as they were.
            (_defect, _isLost) = (defect, true);
        }
        finally
        {
            _line.Dispose();
        }
    }

    /// <summary>Empties the port first: after a stall of this thread, the head of a backlog would pass for what has just arrived.</summary>
    private void PassOn()
    {
        var held = 0;
        for (var chunk = 0; chunk < MostChunks && _line.Read(_held.AsSpan(held, ChunkBytes)) is > 0 and var count; chunk++)
        {
            var newest = _held.AsSpan(Math.Max(0, held + count - ByteRelay.MostBytes)..(held + count));
            newest.CopyTo(_held);
            held = newest.Length;
        }

        _relay.Add(_held.AsSpan(0, held));
    }

    private void Reopen()
    {
        _isLost = true;
        _losses++;

        // A device that opens and hangs up at once must not make this thread spin.
        Thread.Sleep(RetryMs);
        _isLost = !_reopening.Execute(_attempt, _context);
    }
}
