using LunaFsw.Telemetry.Pictures;

namespace LunaFsw.Onboard.Capture;

/// <summary>From the flight's process to the camera's. Both are one program, so it crosses the pipe as it lies in memory.</summary>
/// <param name="Trigger">The picture to take; 0 if this is a note.</param>
/// <param name="SentAt">On the monotonic clock, which all processes share.</param>
internal readonly record struct CaptureOrder(int Trigger, long SentAt, PictureNote Note);
