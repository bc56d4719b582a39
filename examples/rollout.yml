# SPDX-License-Identifier: BSD-3-Clause
# Brings bloompw to Debian hosts, one stage at a time. docs/rollout.md explains the stages.
# The packages must be in a repository that the hosts know, or installed already.
- name: Roll out bloompw
  hosts: all
  become: true
  vars:
    stages:
      measure: {enforcing: 0, silent: 1}
      warn: {enforcing: 0, silent: 0}
      enforce: {enforcing: 1, silent: 0}
    own_words: [Examplecorp, Springfield]

  tasks:
    # There is no default, since it would undo a later stage.
    - name: Require the stage
      ansible.builtin.assert:
        that: stage | default('') in stages
        fail_msg: Give -e stage=measure, -e stage=warn or -e stage=enforce.
        quiet: true

    # The settings come before the module, which is on as soon as it is installed.
    - name: Install the tool
      ansible.builtin.package:
        name: bloompw

    - name: Set the stage
      ansible.builtin.copy:
        dest: /etc/security/bloompw.conf.d/rollout.conf
        content: |
          enforcing = {{ stages[stage].enforcing }}
          silent = {{ stages[stage].silent }}
        mode: "0644"
        validate: bloompw config --validate %s

    - name: List our own words
      ansible.builtin.copy:
        dest: /etc/bloompw/lists/own-words.txt
        content: "{{ own_words | join('\n') }}\n"
        mode: "0644"

    - name: Build their filter
      ansible.builtin.command: bloompw update
      register: update
      changed_when: update.stdout_lines | reject('match', 'unchanged') | list | length > 0

    - name: Install the module
      ansible.builtin.package:
        name: libpam-bloompw

    # Before that stage, the doctor rightly says that nothing is refused.
    - name: See that the host is protected
      ansible.builtin.command: bloompw doctor
      changed_when: false
      when: stage == 'enforce'
