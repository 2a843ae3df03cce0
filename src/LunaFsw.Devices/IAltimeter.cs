using LunaFsw.Signals;

namespace LunaFsw.Devices;

/// <summary>The driver of a rangefinder that looks along body −z and streams its readings. It does not own its port.</summary>
public interface IAltimeter
{
    /// <summary>How many well-formed messages it has read, for <c>lunafsw monitor</c>'s rate.</summary>
    long Frames { get; }

    /// <summary>How many damaged messages it has passed over, for <c>lunafsw monitor</c>'s count of errors.</summary>
    long BadFrames { get; }

    /// <summary>Called each millisecond on the control thread, so it must not wait or allocate, and its work must be bounded.</summary>
    /// <remarks>If it throws it is not called again, and the vehicle flies on as with a silent altimeter.</remarks>
    /// <returns>The newest reading since the last call, or the default if there is none.</returns>
    RangeSample Read();
}
