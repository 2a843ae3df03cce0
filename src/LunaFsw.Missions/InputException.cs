using LunaFsw.Missions.Text;

namespace LunaFsw.Missions;

/// <summary>A user's mistake. The message is one printable line: where, what is wrong and what would be right.</summary>
internal sealed class InputException(string message) : Exception(Printable.Escape(message))
{
    public InputException(InputPlace place, string problem)
        : this($"{place}: {problem}")
    {
    }
}

/// <summary>Where in a file something stands, written as editors and compilers write it.</summary>
/// <param name="Line">Counted from 1; 0 for the file as a whole.</param>
internal readonly record struct InputPlace(string File, int Line = 0, string Key = "")
{
    public override string ToString() => File + (Line > 0 ? $":{Line}" : "") + (Key.Length > 0 ? $": {Key}" : "");
}
