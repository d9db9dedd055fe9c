# For each line of a JSON list on stdin: whether it parses, and each command's name and literal arguments.
using namespace System.Management.Automation.Language

$read = foreach ($line in [Console]::In.ReadToEnd() | ConvertFrom-Json) {
  $errors = $null
  $tree = [Parser]::ParseInput($line, [ref]$null, [ref]$errors)
  $commands = foreach ($command in $tree.FindAll({ $args[0] -is [CommandAst] }, $true)) {
    $texts = $command.CommandElements | Select-Object -Skip 1 | Where-Object { $_ -is [StringConstantExpressionAst] }
    $name = $command.InvocationOperator -eq 'Dot' ? '.' : $command.GetCommandName()
    @{ name = $name; words = @($texts | ForEach-Object Value) }
  }
  @{ parsed = $errors.Count -eq 0; commands = @($commands) }
}
ConvertTo-Json @($read) -Depth 5 -Compress
