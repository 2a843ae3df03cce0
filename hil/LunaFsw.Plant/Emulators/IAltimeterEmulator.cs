namespace LunaFsw.Plant.Emulators;

/// <summary>A serial altimeter in the simulator. The plant measures the range and carries the bytes; this is the chip's format.</summary>
public interface IAltimeterEmulator
{
    /// <summary>The rate of the line, 8N1, at which the driver gets the bytes.</summary>
    int Baud { get; }

    /// <summary>The time between readings.</summary>
    int PeriodMs { get; }

    /// <summary>Writes the message that the chip sends for one reading.</summary>
    /// <param name="rangeM">With the vehicle file's noise, and never negative. Null if nothing is within its <c>max_range_m</c>.</param>
    /// <param name="message">Has room for 256 bytes or more.</param>
    /// <returns>How many bytes it wrote.</returns>
    int Encode(double? rangeM, Span<byte> message);
}
