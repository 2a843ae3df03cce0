using System.Text.Json;
using System.Text.Json.Serialization;
using LunaFsw.Missions.Vehicles;

namespace LunaFsw.Campaigns.Storage;

/// <summary>Stores a mounting as <c>+y -x +z</c>.</summary>
internal sealed class ImuAxesConverter : JsonConverter<ImuAxes>
{
    public override ImuAxes Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var stored = reader.GetString();
        return ImuAxes.All.FirstOrDefault(axes => Stored(axes) == stored) ?? throw new JsonException("a fault's axes are no mounting");
    }

    public override void Write(Utf8JsonWriter writer, ImuAxes value, JsonSerializerOptions options) =>
        writer.WriteStringValue(Stored(value));

    private static string Stored(ImuAxes axes) => string.Join(' ', axes.Names);
}
