using System.Buffers;
using System.Text.Json;

namespace LunaFsw.Telemetry.Pictures;

/// <summary>A note as its file holds it. The pose has the names of truth.csv's columns.</summary>
internal static class PictureNoteJson
{
    /// <summary>No note is longer.</summary>
    public const int MaxBytes = 1024;

    public static byte[] Write(in PictureNote note)
    {
        var bytes = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(bytes, new() { Indented = true, NewLine = "\n" }))
        {
            var (position, attitude) = (note.PositionM, note.BodyToSite);
            json.WriteStartObject();
            json.WriteNumber("number", note.Number);
            Write(json, "waypoint", note.Waypoint > 0 ? note.Waypoint : double.NaN);
            json.WriteNumber("time_us", note.TimeUs);
            Write(json, "t_s", note.TimeS);
            Write(json, "east_m", position.X);
            Write(json, "north_m", position.Y);
            Write(json, "up_m", position.Z);
            Write(json, "qw", attitude.W);
            Write(json, "qx", attitude.X);
            Write(json, "qy", attitude.Y);
            Write(json, "qz", attitude.Z);
            json.WriteEndObject();
        }

        return [.. bytes.WrittenSpan, (byte)'\n'];
    }

    /// <returns>Null for anything but a whole note. Keys that it does not know are ignored.</returns>
    public static PictureNote? Read(ReadOnlyMemory<byte> text)
    {
        try
        {
            using var document = JsonDocument.Parse(text);
            var root = document.RootElement;
            return new(
                root.GetProperty("number").GetInt32(),
                root.GetProperty("waypoint") is { ValueKind: not JsonValueKind.Null } waypoint ? waypoint.GetInt32() : 0,
                root.GetProperty("time_us").GetInt64(),
                Real("t_s"),
                new(Real("east_m"), Real("north_m"), Real("up_m")),
                new(Real("qw"), Real("qx"), Real("qy"), Real("qz")));

            double Real(string name) =>
                root.GetProperty(name) is { ValueKind: not JsonValueKind.Null } real ? real.GetDouble() : double.NaN;
        }
        catch (Exception failure) when (failure is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            return null;
        }
    }

    /// <summary>JSON has no NaN, and an estimate that has failed must not cost the picture.</summary>
    private static void Write(Utf8JsonWriter json, string name, double value)
    {
        if (double.IsFinite(value))
        {
            json.WriteNumber(name, value);
        }
        else
        {
            json.WriteNull(name);
        }
    }
}
