namespace LunaFsw.GroundConsole.Web;

/// <summary>A command as the page gives it. Each command reads only the arguments that it has.</summary>
internal sealed record Order(string Name, bool Override = false, int Valve = 0, int PulseMs = 0, string File = "");

internal sealed record Reply(bool IsAccepted, string Text);
