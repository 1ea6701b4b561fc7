using System.CommandLine;
using System.CommandLine.Parsing;
using Edge.Service.Recording;

namespace Edge.Host.Commands;

/// <summary>Puts every flag that takes a fraction under <see cref="TypedNumber"/>. The library's own parser would read 0,6 as 6.</summary>
internal static class NumberFlags
{
    public static void Adopt(Command command)
    {
        foreach (var option in command.Options)
        {
            switch (option)
            {
                case Option<double> plain:
                    plain.CustomParser = result => Parse(option, result);
                    break;
                case Option<double?> optional:
                    optional.CustomParser = result => Parse(option, result);
                    break;
            }
        }
    }

    private static double Parse(Option option, ArgumentResult result)
    {
        var text = result.Tokens[^1].Value;
        if (!TypedNumber.TryParse(text, out var number))
        {
            result.AddError($"{option.Name} is '{text}'. {TypedNumber.Rule}");
        }

        return number;
    }
}
