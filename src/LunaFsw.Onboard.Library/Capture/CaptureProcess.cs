using System.ComponentModel;
using System.Diagnostics;
using System.IO.Pipes;
using System.Runtime.InteropServices;
using LunaFsw.Missions.Benches;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Onboard.Commands;
using LunaFsw.Onboard.Linux;
using LunaFsw.Telemetry.Pictures;
using Serilog;
using Serilog.Events;

namespace LunaFsw.Onboard.Capture;

/// <summary>
/// The flight's end of <c>lunafsw capture</c>. A thread of its own passes triggers and notes down a pipe, and allocates nothing.
/// If the other end dies or hangs, they are lost and nothing else is.
/// </summary>
internal sealed class CaptureProcess : IDisposable
{
    /// <summary>For the last picture to be saved.</summary>
    private static readonly TimeSpan EndTimeout = TimeSpan.FromSeconds(1.5);

    private readonly Process _process;
    private readonly SafeHandle _pipe;
    private readonly PictureRecorder _pictures;
    private readonly PictureStore _store;
    private readonly ILogger _log;
    private readonly Thread _thread;
    private volatile bool _isStopping;
    private long _allocatedBytes;
    private int _triggered;

    private CaptureProcess(Process process, PictureRecorder pictures, PictureStore store, ILogger log)
    {
        (_process, _pictures, _store, _log) = (process, pictures, store, log);
        _pipe = ((PipeStream)process.StandardInput.BaseStream).SafePipeHandle;

        // The first call may allocate.
        _ = Libc.Write(_pipe, [], 0);
        _thread = new(Run) { Name = "camera", IsBackground = true };
        _thread.Start();
    }

    public int Id => _process.Id;

    /// <summary>By its thread.</summary>
    public long AllocatedBytes => Volatile.Read(ref _allocatedBytes);

    /// <summary>On a thread that outlasts the flight, since the process ends with that thread.</summary>
    /// <returns>Null, with a warning, if there is no camera or the process cannot be started.</returns>
    public static CaptureProcess? Start(Bench bench, CameraSpec camera, PictureRecorder pictures, string folder, ILogger log)
    {
        if (bench.Camera is null)
        {
            log.Warning("The bench has no camera, so no picture will be stored.");
            return null;
        }

        string[] words =
        [
            .. ThisProgram.Command, CaptureCommand.Name,
            "--bench", Path.GetFullPath(bench.FileName), "--out", Path.GetFullPath(folder), "--exposure-ms", $"{camera.ExposureMs}",
        ];
        try
        {
            var process = Process.Start(new ProcessStartInfo(words[0], words[1..]) { RedirectStandardInput = true })!;
            return new(process, pictures, PictureStore.Of(folder), log);
        }
        catch (Win32Exception failure)
        {
            log.Warning("No picture will be stored: {Problem}", failure.Message);
            return null;
        }
    }

    /// <summary>After the last frame.</summary>
    public void Dispose()
    {
        _isStopping = true;
        _thread.Join(EndTimeout);
        _process.StandardInput.BaseStream.Dispose();
        if (!_process.WaitForExit(EndTimeout))
        {
            _process.Kill();
            _process.WaitForExit(EndTimeout);
        }

        _process.Dispose();
        Report();
    }

    private void Report()
    {
        try
        {
            var stored = _store.List().Count;
            _log.Write(
                stored < _triggered ? LogEventLevel.Warning : LogEventLevel.Information,
                "{Stored} of {Triggered} pictures are in {Folder}", stored, _triggered, _store.Path);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            _log.Warning("{Folder} cannot be read: {Problem}", _store.Path, failure.Message);
        }
    }

    private void Run()
    {
        try
        {
            for (var isLast = false; !isLast; Thread.Sleep(1))
            {
                isLast = _isStopping;

                // A note is sent only if it was there before the triggers were, so that it never overtakes its own.
                var hasNote = !_pictures.Notes.IsEmpty;
                for (; !_pictures.Triggers.IsEmpty; _pictures.Triggers.RemoveOldest())
                {
                    Send(_triggered = _pictures.Triggers.Oldest, default);
                }

                if (hasNote)
                {
                    Send(0, _pictures.Notes.Oldest);
                    _pictures.Notes.RemoveOldest();
                }

                Volatile.Write(ref _allocatedBytes, GC.GetAllocatedBytesForCurrentThread());
            }
        }
        catch (ObjectDisposedException)
        {
            // It was waiting on a full pipe when the run ended.
        }
    }

    /// <summary>A write this short is whole or fails, and a broken pipe raises no signal in .NET.</summary>
    private void Send(int trigger, in PictureNote note)
    {
        var order = new CaptureOrder(trigger, Stopwatch.GetTimestamp(), note);
        var bytes = MemoryMarshal.AsBytes(new ReadOnlySpan<CaptureOrder>(in order));
        _ = Libc.Write(_pipe, bytes, bytes.Length);
    }
}
