// Patterns as a programmer would write them, each with code that it must and must not match.
import { expect, test } from 'vitest';
import { languageOf } from '../../src/engine/syntax.ts';
import { SYNTAX } from '../../src/syntax/syntax.ts';
import { compiled } from '../support/engine.mjs';
import { raw, text } from '../support/say.mjs';

const inJava = (code) => `class A { void f() { ${code} } }`;
const inGo = (code) => `package a\n\nfunc f() {\n${code}\n}\n`;

const count = (extension, pattern, code) => {
  const { addsCode } = compiled(text(`event: file\npaths: "*.${extension}"\nadds_code: ${pattern}`));
  return SYNTAX.findCode(languageOf(`a.${extension}`), addsCode, [code, ''])[0].length;
};

test.each([
  ['js', 'console.log($$$)', 'const a = "😀😀"; console\n.log()', 'const a = "😀 console.log(1)"'],
  ['js', 'debugger', 'function f() { debugger; }', 'f("debugger")'],
  ['js', '$A == $B', 'if (a == null) f()', 'if (a === null) f()'],
  ['js', 'var $A = $B', 'var a = 1;', 'let a = 1;'],
  ['js', 'function $NAME($$$)', 'async function f(a, b) { g() }', 'const f = () => 1'],
  ['js', 'catch ($E) {}', 'try { f() } catch (e) {}', 'try { f() } catch (e) { g(e) }'],
  ['js', "require('fs')", "const a = require('fs')", "const a = require('os')"],
  ['js', 'export default $A', 'export default a;', 'export const a = 1;'],
  ['js', 'render() { $$$ }', 'class A { render() { return 1 } }', 'class A { draw() { return 1 } }'],
  ['ts', 'export function $NAME($$$)', 'export async function f<T>(a: T): void {}', 'function f(a) {}'],
  ['ts', '$A as any', 'f(a.b as any)', 'f(a as string)'],
  ['ts', 'enum $NAME', 'export enum A { B }', 'type A = 1'],
  ['ts', 'class $A extends Base', 'class A extends Base { f() {} }', 'class A extends Other {}'],
  ['ts', 'interface $A { $$$ }', 'interface A { a: 1 }', 'type A = { a: 1 }'],
  ['ts', '$A!', 'a.b!.c', '!a'],
  ['ts', "import $A from 'lodash'", "import _ from 'lodash';", "import _ from 'ramda';"],
  ['ts', 'await $A', 'async function f() { await g() }', 'g()'],
  ['ts', 'any', 'let a: () => any', 'let many'],
  ['tsx', '<img $$$ />', 'const a = <img src="a" />', 'const a = <Image src="a" />'],
  ['tsx', 'style={$A}', 'const a = <p style={{ a: 1 }} />', 'const a = <p id={a} />'],
  ['tsx', 'useEffect($$$)', 'function A() { useEffect(() => {}, []); return <p /> }', 'useMemo(f)'],
  ['py', 'print($$$)', 'def f():\n    print(\n        1)', 'pprint(1)'],
  ['py', 'def $NAME($$$)', 'class A:\n    async def f(self, a=1) -> int:\n        pass', 'f(a)'],
  ['py', 'def $NAME($$$):', 'def f(a) -> int:\n    pass', 'f(a)'],
  ['py', 'class $A($$$)', 'class A(B):\n    pass', 'A(B)'],
  ['py', 'except:', 'try:\n    f()\nexcept:\n    g()', 'try:\n    f()\nexcept E:\n    g()'],
  ['py', 'except Exception', 'try:\n    f()\nexcept Exception:\n    g()', 'try:\n    f()\nexcept E:\n    g()'],
  ['py', 'from $A import *', 'from a.b import *', 'from a import b'],
  ['py', '@pytest.mark.skip', '@pytest.mark.skip\ndef f(): pass', '@pytest.mark.slow\ndef f(): pass'],
  ['py', '$F($$$, shell=True)', 'run("a", shell=True)', 'run("a", shell=False)'],
  ['py', 'assert $A', 'assert a > 1', 'a > 1'],
  ['go', 'fmt.Println($$$)', inGo('fmt.Println(a, b)'), inGo('fmt.Sprintln(a)')],
  ['go', 'fmt.Println($A)', inGo('fmt.Println(a)'), inGo('fmt.Println(a, b)')],
  ['go', 'panic($$$)', inGo('panic("a")'), inGo('recover()')],
  ['go', '_ = $A', inGo('_ = f()'), inGo('a = f()')],
  ['go', 'func init()', 'package a\nfunc init() { f() }\n', inGo('')],
  ['go', 'func $NAME($$$)', 'package a\nfunc F(a int) error { return nil }\n', 'package a\nvar a = 1\n'],
  ['go', 'interface{}', 'package a\nvar a interface{}\n', 'package a\nvar a any\n'],
  ['go', 'if err != nil { $$$ }', inGo('if err != nil { return }'), inGo('if err == nil { return }')],
  ['rs', '$X.unwrap()', 'fn f() { g().unwrap(); }', 'fn f() { g().unwrap_or(1); }'],
  ['rs', 'println!($$$)', 'fn f() { println!("{}", a); }', 'fn f() { eprintln!("a"); }'],
  ['rs', 'unsafe { $$$ }', 'fn f() { let a = unsafe { g() }; }', 'fn f() { let a = { g() }; }'],
  ['rs', 'pub fn $NAME($$$)', 'pub async fn f(a: u8) -> u8 { a }', 'fn f(a: u8) {}'],
  ['rs', '#[allow($$$)]', '#[allow(dead_code)]\nfn f() {}', '#[test]\nfn f() {}'],
  ['java', 'System.out.println($$$)', inJava('System.out.println(1);'), inJava('log.println(1);')],
  ['java', 'new Date()', inJava('var a = new Date();'), inJava('var a = new Clock();')],
  ['java', '@Autowired', 'class A { @Autowired B b; }', 'class A { @Inject B b; }'],
  ['java', 'public void $NAME($$$)', 'class A { @A public static void f(int a) {} }', 'class A { void f() {} }'],
  ['java', 'catch (Exception $E)', inJava('try {} catch (Exception e) { g(); }'), inJava('try {} catch (IO e) {}')],
  ['java', 'import java.util.Date', 'import java.util.Date;', 'import java.util.List;'],
  ['cs', 'Console.WriteLine($$$)', inJava('Console.WriteLine("a");'), inJava('Log.WriteLine("a");')],
  ['cs', '$A.Result', inJava('var a = f().Result;'), inJava('var a = f().Value;')],
  ['cs', 'async void $NAME($$$)', 'class A { public async void F() {} }', 'class A { async Task F() {} }'],
  ['c', 'strcpy($$$)', 'void f() { int new = 1; strcpy(a, b); }', 'void f() { strncpy(a, b, 1); }'],
  ['c', 'free($A)', 'void f() { free(a); }', 'void f() { freed(a); }'],
  ['c', 'goto $A', 'void f() { goto end; }', 'void f() { return; }'],
  ['c', '#include <stdio.h>', '#include <stdio.h>\n', '#include <stdlib.h>\n'],
  ['cpp', 'using namespace std', 'using namespace std;', 'using namespace a;'],
  ['cpp', 'std::cout << $A', 'void f() { std::cout << a << b; }', 'void f() { std::cerr << a; }'],
  ['cpp', 'delete $A', 'void f() { delete a; }', 'void f() { a.reset(); }'],
  ['rb', 'binding.pry', 'def f\n  binding.pry\nend', '# binding.pry'],
  ['rb', 'puts $A', 'puts "a"', 'log "a"'],
  ['rb', 'def $NAME', 'def f(a)\n  a\nend', 'f(a)'],
  ['php', 'var_dump($$$)', '<?php var_dump($a);', '<p>var_dump($a)</p><?php f();'],
  ['php', '$this->$F($$$)', '<?php $this->f(1);', '<?php $that->f(1);'],
  ['php', 'die($$$)', 'die("a");', 'dies("a");'],
  ['js', 'strict: false', 'f({ strict: false })', 'f({ strict: true })'],
  ['sh', 'eval $$$', 'if a; then eval "$b"; fi', 'echo eval'],
  ['sh', 'rm -rf $A', 'rm -rf "$dir"', 'rm a'],
  ['css', '!important', 'a { color: red !important; }', 'a { color: red; }'],
  ['css', 'color: $A', 'a { color: red }', 'a { background: red }'],
  ['css', 'z-index: $A', 'a { z-index: 1; }', 'a { top: 1; }'],
  ['ts', raw`{ kind: predefined_type, regex: ^any$ }`, 'let a: any', 'let a: string'],
])('in a .%s file, %s', (extension, pattern, ...codes) => {
  expect(codes.map((code) => count(extension, pattern, code))).toEqual([1, 0]);
});
